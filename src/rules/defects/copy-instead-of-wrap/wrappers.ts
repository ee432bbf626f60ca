import { only } from "../../../core/collections.js";
import type { ClassSymbol, FunctionSymbol } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import { type ClassType, isClass, type Type } from "../../../model/symbols/type.js";
import type { SourceFile } from "../../../model/files/source-file.js";

/** A class that derives from a base and refers to another object of it, with an implicit copy constructor. */
export interface Wrapper {
  symbol: ClassSymbol;
  /** As the constructor takes it, so perhaps const. */
  base: ClassType;
  constructor: FunctionSymbol;
}

function referredBy(type: Type): Type | undefined {
  if (type.kind === "pointer" || type.kind === "reference") return type.to;
  return type.kind === "external" && type.name.endsWith("reference_wrapper") ? type.args[0] : undefined;
}

export function wrappersIn(program: Program, file: SourceFile): Wrapper[] {
  return program.scopes.classesOf(file).flatMap((symbol) => asWrapper(program, symbol) ?? []);
}

function asWrapper(program: Program, symbol: ClassSymbol): Wrapper | undefined {
  const { classes, types } = program;
  if (symbol.entry.fact.bases.length === 0) return undefined;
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
      return isClass(target, wrapper.base.symbol);
    }),
  );
  return keepsIt ? wrapper : undefined;
}
