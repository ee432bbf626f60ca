/** The code that runs only when something has gone wrong: it handles an exception, or can only go on to throw or abort. */
import type { Expression, Statement } from "../../frontend/facts/code.js";
import { ownNodes, withoutCasts } from "../../frontend/facts/expression-shapes.js";
import { type Code, isPartOf } from "../../frontend/facts/walk.js";
import type { Event, EventOf } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { mayBeAssertionMacro, mayBeErrorLogMacro } from "../guesses/assertion-names.js";
import { mayClaimUnreachable, mayMeanNoreturn } from "../guesses/outside-names.js";
import { NORETURN_FUNCTIONS } from "../library/library-effects.js";
import { EXIT_FUNCTIONS, FAILING_STREAMS, FATAL_SEVERITIES } from "../library/library-failures.js";
import { bareName } from "../library/library-functions.js";
import { memoized } from "../reuse/memo.js";
import type { FunctionSymbol } from "../symbols/symbols.js";
import type { UsageModel } from "../usage/usage-model.js";
import { summarized } from "./fixed-point.js";

export function isNoreturn({ notes }: FunctionSymbol): boolean {
  return notes.some((note) => (note.startsWith("macro:") ? mayMeanNoreturn(note) : /(\b|_)noreturn/i.test(note)));
}

/** `false`, `0` and `!"text"`. */
export const isFalse = (node: Expression | undefined): boolean =>
  node?.kind === "unary"
    ? node.op === "!" && node.operand.kind === "literal" && !isFalse(node.operand)
    : node?.kind === "binary"
      ? node.op === "&&" && (isFalse(node.left) || isFalse(node.right))
      : node?.kind === "literal" && (node.text === "false" || node.text === "0");

export const stopsProgram = (call: EventOf<"call">): boolean =>
  call.function ? isNoreturn(call.function) : !call.receiver && NORETURN_FUNCTIONS.has(bareName(call.name));

function firstArgumentOf({ node }: EventOf<"call">): Expression | undefined {
  return (node as { args?: Expression[] }).args?.[0];
}

function exitsWithSuccess(call: EventOf<"call">): boolean {
  const status = firstArgumentOf(call);
  const isSuccess = isFalse(status) || (status?.kind === "name" && status.name === "EXIT_SUCCESS");
  return isSuccess && !call.function && EXIT_FUNCTIONS.test(bareName(call.name));
}

/** What a chain of `<<` writes to. */
const streamOf = (expression: Expression): Expression =>
  expression.kind === "binary" && expression.op === "<<" ? streamOf(expression.left) : expression;

/** Judges the code of one routine, given which of its callees always fail. */
class Failures {
  constructor(
    private readonly routine: Routine,
    private readonly calleeFails: (callee: Routine) => boolean,
  ) {}

  /** Whether every way through it ends in a failure. */
  fails(code: Code | undefined): boolean {
    switch (code?.kind) {
      case "throw":
        return true;
      case "block":
        return code.body[0] !== undefined && this.doomedIn(code.body).includes(code.body[0]);
      case "if":
        return this.fails(code.then) && this.fails(code.else);
      case "loop":
        return code.style === "do" && this.fails(code.body);
      case "expression":
        return this.fails(streamOf(withoutCasts(code.expression)));
      case "unary":
        return code.op === "throw";
      case "call": {
        const call = this.routine.callAt(code);
        return call !== undefined && this.callFails(call);
      }
      default:
        return false;
    }
  }

  /** The statements of a block from which control can only go on to one that fails. */
  doomedIn(statements: readonly Statement[]): Statement[] {
    let isDoomed = false;
    return statements.toReversed().filter((statement) => {
      isDoomed = this.fails(statement) || (isDoomed && !this.mayLeave(statement));
      return isDoomed;
    });
  }

  private mayLeave(statement: Statement): boolean {
    return (
      ownNodes(statement, "return", "co_return", "break", "continue", "goto").length > 0 ||
      this.routine.eventsOf("call").some((call) => exitsWithSuccess(call) && isPartOf(statement, call.node))
    );
  }

  private callFails(call: EventOf<"call">): boolean {
    const { callee, external, name } = call;
    if (stopsProgram(call)) return !exitsWithSuccess(call) && !callee?.eventsOf("call").some(exitsWithSuccess);
    if (callee) return !call.dispatches && this.calleeFails(callee);
    const first = firstArgumentOf(call);
    const isFatalLog = first?.kind === "name" && FATAL_SEVERITIES.test(first.name);
    return external === true && (isFatalLog || mayClaimUnreachable(name, isFalse(first)));
  }
}

/** A fatal-error handler need not be marked `[[noreturn]]`. */
const alwaysFails = summarized<UsageModel, Routine, boolean>(false, function* (_, routine) {
  const block = routine.head.definition?.body?.block;
  if (!block) return false;
  const asked = new Set<Routine>();
  if (new Failures(routine, (callee) => !asked.add(callee)).fails(block)) return true;
  const failing = new Set<Routine>();
  for (const callee of asked) if (yield callee) failing.add(callee);
  return new Failures(routine, (callee) => failing.has(callee)).fails(block);
});

/** An error's log line, the branches of an assertion macro, and the message of a library's check. */
function failedAssertionsIn(routine: Routine, code: Code): (Code | undefined)[] {
  if (code.kind === "binary" && code.op === "<<") {
    const stream = streamOf(code);
    const call = stream.kind === "call" ? routine.callAt(stream) : undefined;
    return call?.external && FAILING_STREAMS.test(call.name) ? [code.right] : [];
  }
  const [macro = ""] = /^\w*/.exec(routine.file.textOf(code)) ?? [];
  if (mayBeErrorLogMacro(macro) && /^(expression|if)$/.test(code.kind)) return [code];
  if ((code.kind !== "if" && code.kind !== "conditional") || !code.inMacro) return [];
  const branches = [code.then, code.else];
  // A branch with a test inside may only turn the assertion on.
  const isLast = (branch: Code | undefined): boolean => !!branch && ownNodes(branch, "if", "conditional").length === 0;
  return mayBeAssertionMacro(macro) ? branches.filter(isLast) : [];
}

const failureCodeOf = memoized((program: UsageModel, routine: Routine): (Code | undefined)[] => {
  const failures = new Failures(routine, (callee) => alwaysFails(program, callee));
  const within = (code: Code): (Code | undefined)[] => {
    if (code.kind === "try") return code.handlers.map(({ body }) => body);
    if (code.kind === "block") return failures.doomedIn(code.body);
    return failures.fails(code) ? [code] : failedAssertionsIn(routine, code);
  };
  return routine.head.code
    .flatMap((code) =>
      ownNodes(code, "try", "block", "throw", "expression", "call", "unary", "binary", "if", "conditional"),
    )
    .flatMap(within);
});

export const isOnFailurePath = (program: UsageModel, { routine, node }: Event): boolean =>
  failureCodeOf(program, routine).some((code) => isPartOf(code, node));
