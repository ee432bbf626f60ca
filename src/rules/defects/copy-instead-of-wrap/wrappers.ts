import { groupBy, only } from "../../../core/collections.js";
import type { TypeSyntax } from "../../../frontend/facts/code.js";
import type { ClassSymbol, FunctionSymbol } from "../../../model/symbols/symbols.js";
import { aliasedNames } from "../../../model/names/type-aliases.js";
import type { Program } from "../../../model/program.js";
import type { ClassType, Type } from "../../../model/symbols/type.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import { survey } from "../../../model/reuse/question.js";

/** A class that derives from a base and refers to another object of it, with an implicit copy constructor. */
export interface Wrapper {
  symbol: ClassSymbol;
  /** As the constructor takes it, so perhaps const. */
  base: ClassType;
  constructor: FunctionSymbol;
}

function referredBy(type: Type | TypeSyntax): Type | TypeSyntax | undefined {
  if (type.kind === "pointer" || type.kind === "reference") return type.to;
  if (type.kind === "external") return type.name.endsWith("reference_wrapper") ? type.args[0] : undefined;
  return type.kind === "named" && type.name.name === "reference_wrapper" ? type.name.args?.[0] : undefined;
}

/** By names alone, which rules out nearly every class: those that hold a reference or pointer to their own kind. */
function mayWrap(program: Program, { entry, members, name }: ClassSymbol): boolean {
  const { bases } = entry.fact;
  const isOwn = (word: string): boolean =>
    word === name ||
    bases.some((base) => base.name.name === word || aliasedNames(program, base.name.name).includes(word));
  for (const { fact } of bases.length > 0 ? members : []) {
    const target = fact.kind === "variable" ? referredBy(fact.type) : undefined;
    if (target?.kind === "named" && (isOwn(target.name.name) || aliasedNames(program, target.name.name).some(isOwn)))
      return true;
  }
  return false;
}

/** By path: the classes that may wrap, and those that may derive from them. */
const candidatesIn = survey(
  "wrappers",
  (program: Program) => {
    const family = new Set(program.classSymbols.filter((symbol) => mayWrap(program, symbol)));
    for (const { name } of family) for (const child of program.classes.withBaseNamed(name)) family.add(child);
    const byPath = groupBy(family, ({ entry }) => entry.file.path);
    return (path) => byPath.get(path) ?? [];
  },
  (symbols) => symbols.map(({ name }) => name).join(),
);

export function wrappersIn(program: Program, file: SourceFile): Wrapper[] {
  return candidatesIn(program, file.path).flatMap((symbol) => asWrapper(program, symbol) ?? []);
}

function asWrapper(program: Program, symbol: ClassSymbol): Wrapper | undefined {
  const { classes, types } = program;
  const lineage = classes.lineageOf(types.ofClass(symbol));
  const inherited = lineage.filter(
    (each) => each.symbol === symbol || symbol.entries.get(each.symbol.name)?.some(({ fact }) => fact.kind === "using"),
  );
  const wrapping = inherited
    .flatMap((each) => classes.constructorsOf(each.symbol))
    .flatMap((constructor) => {
      const [first, ...rest] = constructor.first.signature.parameters;
      if (!first || rest.some((parameter) => !parameter.default) || classes.transferOf(constructor)) return [];
      const [parameter] = types.parametersOf(constructor.first);
      const base = parameter?.kind === "reference" && !parameter.rvalue ? parameter.to : undefined;
      return base?.kind === "class" && lineage.some((each) => each.symbol === base.symbol)
        ? [{ symbol, base, constructor }]
        : [];
    });
  const wrapper = only(wrapping);
  if (!wrapper || symbol.entry.fact.incomplete) return undefined;
  // A template takes the wrapper itself at least as well as the copy constructor does.
  if (classes.constructorsOf(symbol).some((each) => classes.transferOf(each) ?? each.first.fact.templates))
    return undefined;
  const keepsIt = lineage.some((each) =>
    classes.fieldsOf(each.symbol).some((field) => {
      const target = referredBy(types.ofVariable(field, each.bindings));
      return target?.kind === "class" && target.symbol === wrapper.base.symbol;
    }),
  );
  return keepsIt ? wrapper : undefined;
}
