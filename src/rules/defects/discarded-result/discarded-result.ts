import { groupBy, unique } from "../../../core/collections.js";
import type { Expression, ExpressionOf, Parameter } from "../../../frontend/facts/code.js";
import type { FunctionFact } from "../../../frontend/facts/facts.js";
import { unpack } from "../../../frontend/facts/packing.js";
import { calledName, rootOf, withoutMove } from "../../../frontend/facts/expression-shapes.js";
import { statementCalling } from "../../../frontend/facts/suspects/survey.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import { isEntry } from "../../../model/symbols/scope-tree.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import { displayName, type Entry, type FunctionSymbol, qualifiedName } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import type { EventOf } from "../../../model/evaluate/event.js";
import { ancestorsOf, probe } from "../../../model/evaluate/probe.js";
import { Purity } from "./purity.js";
import { replacedArgument } from "./rewriting.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { isBuiltin, isConcrete, type Type, typeKey } from "../../../model/symbols/type.js";
import type { Problem, Rewrite, Rule } from "../../rule.js";
import { insert } from "../../support/editing.js";
import { code, identityOf } from "../../support/wording.js";
import { survey } from "../../../model/reuse/question.js";

type Call = ExpressionOf<"call">;

/** A name that is called for nothing but its effect in more files than this belongs to a function that has one. */
const MOST_DROPS = 6;

const newPurity = (): Purity => new Purity();

export const discardedResult: Rule = {
  id: "discarded-result",
  family: "defects",
  severity: "warning",
  summary: "The result of a call is dropped, though it is the whole point of the call.",

  *check(program, file) {
    const { usage } = program;
    const purity = program.own(newPurity);
    const everywhere = new Set([...markedFunctions(program, file), ...rewritingFunctions(program, file)]);
    const functions = unique([...everywhere, ...computingFunctions(program, file)]);
    for (const [name, symbols] of groupBy(functions, (symbol) => symbol.name)) {
      const viewers = symbols.map((symbol) => ({ sees: usage.canSee(symbol), inTests: everywhere.has(symbol) }));
      const mayDrop = (user: SourceFile): boolean =>
        viewers.some(({ sees, inTests }) => (inTests || !isExercise(user)) && sees(user));
      for (const routine of usage.routinesMentioning(statementCalling(name), mayDrop)) {
        for (const statement of nodesOf(routine.head.code, "expression")) {
          const { expression } = statement;
          if (expression.kind !== "call" || calledName(expression) !== name) continue;
          if (!symbols.some((symbol) => mayCall(program, routine, expression, symbol))) continue;
          // A statement that a macro wraps in a lambda is the operand of `EXPECT_THROW` or the like.
          if (statement.inMacro && ancestorsOf(routine, statement).some(({ kind }) => kind === "lambda")) continue;
          yield* problemsOf(program, routine, expression, symbols, purity);
        }
      }
    }
  },
};

const isMarked = (notes: string[] | undefined): boolean =>
  notes?.some((note) => /nodiscard|warn_unused_result|must_use_result/i.test(note)) ?? false;

const isMarkedClass = (type: Type): boolean => type.kind === "class" && isMarked(type.symbol.entry.fact.notes);

function symbolsOf({ entities }: Program, entries: Entry[]): FunctionSymbol[] {
  return entries.flatMap((entry) => (isEntry(entry, "function") && entities.functionOf(entry)?.symbol) || []);
}

function isEverDropped({ mentions }: Program, { name }: FunctionFact): boolean {
  return mentions.filesWithString(statementCalling(name)).length > 0;
}

const markedClasses = survey(
  "marked classes",
  (program: Program) => () =>
    program.classSymbols.filter(({ entry }) => isMarked(entry.fact.notes)).map(({ name }) => name),
);

/** Those marked `[[nodiscard]]`, or whose result is of a class that is. */
function markedFunctions(program: Program, file: SourceFile): FunctionSymbol[] {
  const classes = markedClasses(program);
  const returnsMarked = ({ fact, file }: Entry<FunctionFact>): boolean => {
    const { returns } = unpack(file.facts.packed, "signature", fact.signature);
    return returns.kind === "named" && classes.includes(returns.name.name);
  };
  const marked = program.scopes.entriesOf(file).filter((entry) => {
    if (!isEntry(entry, "function")) return false;
    if (isMarked(entry.fact.notes)) return isEverDropped(program, entry.fact);
    return classes.length > 0 && isEverDropped(program, entry.fact) && returnsMarked(entry);
  });
  return symbolsOf(program, marked);
}

function rewritingFunctions(program: Program, file: SourceFile): FunctionSymbol[] {
  return symbolsOf(program, program.usage.entriesWith("rewrites", file));
}

/** Those that may have no effect. Each is evaluated only once a call of it is known to be dropped. */
function computingFunctions(program: Program, file: SourceFile): FunctionSymbol[] {
  const { usage, mentions, classes } = program;
  const candidates = usage.entriesWith("only-computes", file).filter(({ fact }) => {
    if (fact.kind !== "function" || fact.specifiers.includes("virtual") || fact.qualifiers?.includes("override"))
      return false;
    const spread = mentions.filesWithString(statementCalling(fact.name)).length;
    return spread > 0 && spread <= MOST_DROPS;
  });
  return symbolsOf(program, candidates).filter((symbol) => !classes.isVirtual(symbol));
}

/** What the form of a call, and the lookup of a plain name, can rule out. */
function mayCall({ lookup }: Program, { head }: Routine, { callee, args }: Call, symbol: FunctionSymbol): boolean {
  const { parameters } = symbol.first.signature;
  const isRequired = ({ default: fallback, variadic }: Parameter): boolean => !fallback && !variadic;
  if (
    parameters.slice(args.length).some(isRequired) ||
    (args.length > parameters.length && !parameters.at(-1)?.variadic)
  )
    return false;
  if (symbol.parent.kind !== "class") return callee.kind === "name";
  return (
    callee.kind !== "name" || callee.qualifier !== undefined || lookup.find(callee, head.site).symbols.includes(symbol)
  );
}

/** Tests and benchmarks call a function just to see that it compiles, survives or is quick. */
const isExercise = ({ path }: SourceFile): boolean =>
  /(^|[/_.-])(tests?|unittest|bench(marks?)?|fuzz(er)?)[/_.-]/i.test(path);

function* problemsOf(
  program: Program,
  routine: Routine,
  written: Call,
  suspects: FunctionSymbol[],
  purity: Purity,
): Generator<Problem> {
  const probed = probe(program, routine, written, [written]).routine;
  const call = probed.eventsOf("call").findLast(({ node }) => node === written);
  const symbol = call?.function;
  if (!call || !symbol || call.constructs || !suspects.includes(symbol)) return;
  const result = program.types.returnOf(symbol.first);
  if (isBuiltin(result, "void")) return;
  const replaced = replacedArgument(program, symbol, routine, written);
  const name = code(`${displayName(symbol)}()`);
  const reason = (): [note: string, consequence: string] | undefined => {
    if (replaced)
      return [
        "returns what is to take its argument's place",
        "The old node stays in place, so the rewrite is lost or a freed node is used.",
      ];
    if (isMarked(symbol.notes) || isMarkedClass(result))
      return [
        "has a result that is marked `[[nodiscard]]`",
        "A failure or a value that its author meant every caller to handle goes unseen.",
      ];
    return isPointless(routine, written, call, purity) &&
      endsQuietly(program, probed.valueAt(written)?.type ?? result, routine, purity)
      ? ["changes nothing, and only returns a value", "The call does nothing."]
      : undefined;
  };
  const [note, consequence] = reason() ?? [];
  if (!note || !consequence) return;
  yield {
    at: routine.file.at(written),
    message: `The result of ${name} is dropped`,
    consequence,
    symbols: [identityOf(routine), qualifiedName(symbol)],
    trace: [{ at: symbol.first.location, note: `${name} ${note}` }],
    rewrite: () => assignBack(probed, written, replaced),
  };
}

function isPointless({ name, file }: Routine, written: Call, { callee }: EventOf<"call">, purity: Purity): boolean {
  if (isExercise(file) || /_Test(::TestBody)?$/.test(name)) return false;
  const argumentsAct = nodesOf(written.args, "call").some((inner) => calledName(inner) === "move");
  // `check<T>(x);` is there to be compiled.
  const instantiates = written.callee.kind === "name" && written.callee.args !== undefined;
  return !instantiates && !argumentsAct && callee !== undefined && purity.isPure(callee);
}

/** A guard or a log line is returned for what its destructor does. */
function endsQuietly({ routines }: Program, result: Type, { file }: Routine, purity: Purity): boolean {
  if (result.kind !== "class") return result.kind !== "unknown";
  const destructor = routines.ofDestructor(result, file);
  return destructor !== undefined && purity.isPure(destructor);
}

/** `trim(s);` meant `s = trim(s);` if `s` is the one operand of the result's type. */
function assignBack(probed: Routine, written: Call, replaced: Expression | undefined): Rewrite | undefined {
  const { callee, args } = written;
  const result = probed.valueAt(written)?.type;
  const operands = [...(callee.kind === "member" && !callee.arrow ? [callee.object] : []), ...args].map(withoutMove);
  const isAssignable = (operand: Expression): boolean => {
    const value = probed.valueAt(operand);
    const isPlain = rootOf(operand).kind !== "call" && nodesOf(operand, "unary").every(({ op }) => op === "*");
    return (
      isPlain &&
      !!value?.place &&
      !value.type.const &&
      !!result &&
      isConcrete(result) &&
      typeKey(value.type) === typeKey(result)
    );
  };
  const target = replaced ?? operands.find(isAssignable);
  const isFirst = target === operands[0] || operands.filter(isAssignable).length === 1;
  if (!target || !isAssignable(target) || !isFirst || written.inMacro || target.inMacro) return undefined;
  // A number or a truth value that has an argument's type may still be a status.
  if (result?.kind === "builtin" && probed.eventsOf("call").some((call) => isMarked(call.function?.notes)))
    return undefined;
  const text = probed.file.textOf(target);
  return {
    safety: "unsafe",
    title: `Assign the result to ${code(text)}`,
    changes: [insert(probed.file, written.start, `${text} = `)],
  };
}
