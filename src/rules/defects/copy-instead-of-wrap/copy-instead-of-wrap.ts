import { only, unique } from "../../../core/collections.js";
import type { Expression, Name, TypeSyntax } from "../../../frontend/facts/code.js";
import { calledName, withoutMove } from "../../../frontend/facts/expression-shapes.js";
import { type Code, statementsOf, walkAll } from "../../../frontend/facts/walk.js";
import { siteAt } from "../../../model/evaluate/block-site.js";
import { UNKNOWN_VALUE } from "../../../model/evaluate/frame.js";
import { constructorRoutines, initializersOf } from "../../../model/lifetime/member-uses.js";
import { aliasesFor } from "../../../model/names/type-aliases.js";
import { type ClassSymbol, type Entry, qualifiedName } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { isClass, typeKey } from "../../../model/symbols/type.js";
import { type Wrapper, wrappersIn } from "./wrappers.js";
import type { Problem, Rewrite, Rule } from "../../rule.js";
import { insert } from "../../support/editing.js";
import { quoted } from "../../support/quoting.js";
import { code, identityOf } from "../../support/wording.js";
import { mayBeMeantAsCopy } from "../../../model/guesses/intent-names.js";
import { FACTORIES } from "../../../model/library/library-functions.js";

/** An object that is made from one argument. */
interface Construction {
  routine: Routine;
  argument: Expression;
  /** The variable that it initializes, if any. */
  name?: string;
}

export const copyInsteadOfWrap: Rule = {
  id: "copy-instead-of-wrap",
  family: "defects",
  severity: "warning",
  summary: "A wrapper is given another of its own class, so the copy constructor runs and nothing is wrapped.",

  *check(program, file) {
    for (const wrapper of wrappersIn(program, file)) {
      for (const made of [...inBodies(program, wrapper.symbol), ...inMemberInitializers(program, wrapper.symbol)])
        yield* problemsOf(program, wrapper, made);
    }
  },
};

/** The class's name, and those of its aliases. */
function namesOf(program: Program, { name }: ClassSymbol): string[] {
  return unique([name, ...aliasesFor(program, name)]);
}

function inBodies(program: Program, symbol: ClassSymbol): Construction[] {
  const names = namesOf(program, symbol);
  const found: Construction[] = [];
  for (const routine of unique(names.flatMap((name) => program.usage.routinesMentioning(name)))) {
    const add = (syntax: TypeSyntax | undefined, args: Expression[], name?: string): void => {
      const argument = only(args);
      if (!argument || syntax?.kind !== "named" || !names.includes(syntax.name.name)) return;
      const type = program.types.resolve(syntax, siteAt(program, routine, argument));
      // An argument with other template arguments is of another class, so it is wrapped and not copied.
      const given = routine.typeAt(argument);
      const isSame =
        given.kind === "class" && program.classes.lineageOf(given).some((each) => typeKey(each) === typeKey(type));
      if (isClass(type, symbol) && isSame) found.push({ routine, argument, name });
    };
    const visit = (node: Code): void => {
      if (node.kind === "new" || node.kind === "construct") add(node.type, node.args);
      if (node.kind === "call" && node.callee.kind === "name") add(typeMadeBy(node.callee), node.args);
      if (node.kind !== "declaration") return;
      for (const { type, initializer, name } of node.variables)
        if (initializer && initializer.style !== "equals") add(type, initializer.args, name);
    };
    walkAll(routine.head.code, visit);
  }
  return found;
}

const typeMadeBy = (name: Name): TypeSyntax | undefined =>
  FACTORIES.has(name.name) ? name.args?.[0] : { kind: "named", name };

/** The member initializers that construct one wrapper from another, as in `outer_(inner_)`. */
function inMemberInitializers(program: Program, symbol: ClassSymbol): Construction[] {
  const isWrapper = ({ fact }: Entry): boolean =>
    fact.kind === "variable" && fact.type.kind === "named" && fact.type.name.name === symbol.name;
  const holders = program.mentions.filesWithWord(symbol.name).flatMap((file) => program.scopes.classesOf(file));
  return holders.flatMap((holder) => {
    const fields = holder.members.filter(isWrapper).map(({ fact }) => ("name" in fact ? fact.name : ""));
    if (fields.length < 2) return [];
    return constructorRoutines(program, holder).flatMap((routine) =>
      initializersOf(routine).flatMap(({ target: { name }, args }) => {
        const argument = only(args);
        if (argument?.kind !== "name" || !fields.includes(name) || !fields.includes(argument.name)) return [];
        const { type, place } = routine.valueAt(argument) ?? UNKNOWN_VALUE;
        return place?.root === "this" && isClass(type, symbol) ? [{ routine, argument, name }] : [];
      }),
    );
  });
}

/** A move, a copy inside an operator, and a function that only returns a copy, as `clone` does, are no mistakes. */
function isMeantAsCopy({ head: { definition } }: Routine, argument: Expression): boolean {
  const name = definition?.symbol.name ?? "";
  if (withoutMove(argument) !== argument || /^operator\b/.test(name)) return true;
  const statement = only(statementsOf(definition?.body?.block));
  const result = statement?.kind === "return" ? statement.value : undefined;
  if (!result || result.kind === "name" || !("args" in result) || result.args[0] !== argument) return false;
  return (
    result.kind === "new" ||
    (result.kind === "call" && FACTORIES.has(calledName(result) ?? "")) ||
    mayBeMeantAsCopy(name)
  );
}

function* problemsOf(
  program: Program,
  wrapper: Wrapper,
  { routine, argument, name }: Construction,
): Generator<Problem> {
  const { symbol, base, constructor } = wrapper;
  if (isMeantAsCopy(routine, argument) || mayBeMeantAsCopy(name ?? "")) return;
  const { file } = routine;
  const given = quoted(file, argument);
  yield {
    at: file.at(argument),
    message: `${code(symbol.name)} copies ${given} instead of wrapping it`,
    consequence: `The new object wraps what ${given} wraps, so one layer is missing.`,
    symbols: [identityOf(routine), qualifiedName(symbol), given],
    trace: [
      {
        at: constructor.first.location,
        note: `this constructor would have to convert it to ${code(base.symbol.name)}`,
      },
      { at: symbol.location, note: "the implicit copy constructor is a better match, and wins" },
    ],
    rewrite: () => castToBase(program, wrapper, routine, argument),
  };
}

function castToBase(
  program: Program,
  { symbol, base }: Wrapper,
  routine: Routine,
  argument: Expression,
): Rewrite | undefined {
  const { type, place } = routine.valueAt(argument) ?? UNKNOWN_VALUE;
  const isPublic = program.classes
    .lineageOf(program.types.ofClass(symbol))
    .every(({ symbol: each }) => each.entry.fact.bases.every(({ access }) => access === "public"));
  // A wrapper that referred to a temporary would dangle.
  if (!place || argument.inMacro || !isPublic || base.bindings.size > 0 || (type.const && !base.const))
    return undefined;
  const { file, head } = routine;
  const isVisible = program.lookup.find({ name: base.symbol.name }, head.site).symbols.includes(base.symbol);
  const target = `${base.const ? "const " : ""}${isVisible ? base.symbol.name : qualifiedName(base.symbol)}&`;
  const changes = [insert(file, argument.start, `static_cast<${target}>(`), insert(file, argument.end, ")")];
  return { safety: "unsafe", title: `Pass it as ${code(target)}`, changes };
}
