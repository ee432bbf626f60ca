import type { Statement, TypeSyntax } from "../../../frontend/facts/code.js";
import { changedBy, isNamed, ownNodes, rootOf } from "../../../frontend/facts/expression-shapes.js";
import { nodesOf, statementsOf } from "../../../frontend/facts/walk.js";
import { libraryTraits } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { isNoreturn } from "../../../model/summaries/failure-paths.js";
import { endingsIn } from "./noreturn.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { isMain } from "../../../model/summaries/sequence.js";
import {
  describeType,
  isBuiltin,
  isConcrete,
  type Type,
  typeKey,
  UNKNOWN,
  withoutReference,
} from "../../../model/symbols/type.js";
import type { Problem, Rewrite, Rule } from "../../rule.js";
import { indentationAt, insert } from "../../support/editing.js";
import { code, describeRoutine, identityOf } from "../../support/wording.js";
import { NEVER, reachOfEnd, SURELY } from "./flow.js";
import type { Span } from "../../../frontend/syntax/token.js";
import { wordsWithMacros, writtenCode } from "../../../model/files/written-code.js";
import { hasOpenEnd } from "../../../frontend/facts/suspects.js";
import { evidenceFor } from "./ways-off-the-end.js";

export const missingReturn: Rule = {
  id: "missing-return",
  family: "defects",
  severity: "error",
  summary: "A function that has a result can reach its closing brace without returning one.",

  *check(program, file) {
    for (const routine of program.usage.routinesWith("open-end", file)) {
      const { definition, code: written } = routine.head;
      const block = definition?.body?.block;
      if (block && !isMain(routine) && !isNoreturn(definition.symbol))
        yield* problemsOf(program, routine, definition.signature.returns, block);
      for (const { returns, body } of nodesOf(written, "lambda")) yield* problemsOf(program, routine, returns, body);
    }
  },
};

function* problemsOf(
  program: Program,
  routine: Routine,
  returns: TypeSyntax | undefined,
  block: Statement,
): Generator<Problem> {
  if (!hasOpenEnd(returns, block) || reachOfEnd(block) === NEVER || isCoroutine(block)) return;
  const { file, head } = routine;
  const type = returns ? program.types.resolve(returns, head.site) : UNKNOWN;
  // No function returns a function: its name is a macro from outside.
  if (type.kind === "function") return;
  const parameters = head.definition ? program.types.parametersOf(head.definition).map(withoutReference) : [];
  const isAlsoTaken =
    type.kind === "parameter" && parameters.some((each) => each.kind === "parameter" && each.name === type.name);
  if (isBuiltin(type, "void") || !(isSurelyNotVoid(type) || isAlsoTaken || returnsValue(block))) return;
  const hasUnseenCode = file
    .directivesIn(block)
    .some((each) => each.kind === "include" || (each.kind === "other" && each.text.startsWith("error")));
  const endings = endingsIn(program, routine, block);
  // An overload that a macro's `static_assert` clears still takes its number among the fingerprints of its namesakes.
  const passes = (span: Span): number =>
    assertsByMacro(program, writtenCode(file, span)) ? SURELY : endings.passes(span);
  if (hasUnseenCode || reachOfEnd(block, { ...endings, passes }) !== SURELY) return;
  const isLambda = block !== head.definition?.body?.block;
  const subject = isLambda ? `A lambda in ${code(routine.name)}` : describeRoutine(routine);
  const end = file.at({ start: block.end - 1, end: block.end });
  const result = type.kind === "unknown" ? "a value" : code(describeType(type));
  const dismissed = reachOfEnd(block, endings) !== SURELY;
  const evidence = dismissed ? undefined : evidenceFor(program, routine, block, endings);
  yield {
    at: end,
    message: `${subject} can reach its closing brace without returning a value`,
    consequence: "The behaviour is undefined: the caller gets garbage, and an optimized build may crash or loop.",
    symbols: [identityOf(routine), isLambda ? "lambda" : ""],
    dismissed,
    missingEvidence: () => evidence?.missing,
    trace: [
      { at: isLambda ? file.at(block) : routine.location, note: `it must return ${result}` },
      ...(evidence?.steps.slice(0, 1) ?? []),
      { at: end, note: "a path gets here with no `return`" },
    ],
    rewrite: () => (isLambda ? undefined : returnTheResult(program, routine, block, type)),
  };
}

/** Whether a `return` shows that there is a result. `return f();` does not, since `f` may be void. */
function returnsValue(block: Statement): boolean {
  return ownNodes(block, "return").some(
    ({ value }) => value && !["call", "cast", "construct", "conditional", "other"].includes(value.kind),
  );
}

const assertsByMacro = (program: Program, written: string): boolean =>
  !written.includes("static_assert") && wordsWithMacros(program, written).has("static_assert");

function isCoroutine(block: Statement): boolean {
  return ownNodes(block, "co_return", "co_yield", "unary").some(
    (node) => node.kind !== "unary" || node.op === "co_await",
  );
}

function isSurelyNotVoid(type: Type): boolean {
  return type.kind === "external"
    ? libraryTraits(type) !== undefined
    : type.kind !== "unknown" && type.kind !== "parameter";
}

/** Adds a `return` where the body shows what was meant: its last call, the local that it builds, or `*this`. */
function returnTheResult(program: Program, routine: Routine, block: Statement, type: Type): Rewrite | undefined {
  const { file, head } = routine;
  const last = statementsOf(block).at(-1);
  const result = withoutReference(type);
  if (!last || last.inMacro || block.kind !== "block") return undefined;
  const offer = (title: string, offset: number, text: string): Rewrite => ({
    safety: "unsafe",
    title,
    changes: [insert(file, offset, text)],
  });
  const append = (value: string): Rewrite => {
    const inside = file.text.slice(block.start, block.end - 1).trimEnd();
    const gap = inside.includes("\n") ? `\n${indentationAt(file, last.start)}` : " ";
    return offer(`Return ${code(value)}`, block.start + inside.length, `${gap}return ${value};`);
  };
  if (type.kind === "reference" && head.thisType && typeKey(result) === typeKey(head.thisType)) return append("*this");
  if (!isConcrete(result) || type.kind === "reference") return undefined;
  const isResult = (found: Type): boolean => typeKey(found) === typeKey(result);
  const final = last.kind === "expression" ? last.expression : undefined;
  if (final && !final.parenthesized && !changedBy(final) && isResult(routine.typeAt(final)))
    return offer("Return the value of the last statement", last.start, "return ");
  const changed = [
    ...ownNodes(block, "assign", "unary").map(changedBy),
    ...ownNodes(block, "call").map(({ callee }) => callee),
  ];
  const [built, rival] = block.body
    .flatMap((statement) => (statement.kind === "declaration" ? statement.variables : []))
    .filter(
      ({ name, type }) =>
        isResult(program.types.resolve(type, head.site)) && changed.some((each) => each && isNamed(rootOf(each), name)),
    );
  return built && !rival ? append(built.name) : undefined;
}
