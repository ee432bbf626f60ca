import { isAtLeast } from "../../core/standard.js";
import type { Statement } from "../../frontend/facts/code.js";
import { contains, nodesOf, statementsOf } from "../../frontend/facts/walk.js";
import { locksAt } from "../../model/threads/held-locks.js";
import type { Check } from "../../model/threads/lazy-checks.js";
import type { LazyInitialization } from "../../model/threads/lazy-initialization.js";
import { releasesBy } from "../../model/threads/lock-steps.js";
import type { Program } from "../../model/program.js";
import { type Event, type Variable, variableAt } from "../../model/evaluate/event.js";
import { Effects } from "../../model/summaries/effects.js";
import type { Span } from "../../frontend/syntax/token.js";
import { methodCallOn } from "../../model/usage/surroundings.js";
import { initialArgumentsOf, layoutsOf } from "../../model/usage/variables.js";
import type { Rewrite } from "../rule.js";
import { isBlindCall } from "./blind-calls.js";
import { isPlain, typeTextOf } from "./declaration-text.js";
import {
  ensureInclude,
  freshName,
  hasDirectives,
  indentationAt,
  indentUnit,
  linesAt,
  movedText,
  removeDeclaration,
  replace,
} from "./editing.js";
import { canRunOnce } from "./once-only.js";
import { occurrencesOf } from "./occurrences.js";
import { code, nameOf } from "./wording.js";

/** The code that a check governs, from its `if` on, and the statements in it that do the work. */
interface Region {
  span: Span;
  work: Statement[];
}

function regionOf({ routine }: LazyInitialization, { statement, exitsEarly }: Check): Region | undefined {
  const { file } = routine;
  if (statement.kind !== "if" || statement.else || statement.init || statement.inMacro) return undefined;
  const block = routine.parentOf(statement);
  const isCompound = statement.condition.kind === "binary" && /&&|\|\|/.test(statement.condition.op);
  if (block?.kind !== "block" || isCompound) return undefined;
  if (!exitsEarly) return { span: statement, work: statementsOf(statement.then) };
  const work = block.body.slice(block.body.indexOf(statement) + 1);
  const [exit, ...more] = statementsOf(statement.then);
  const last = work.at(-1)?.kind === "return" ? work.pop() : undefined;
  const leavesAlike = exit && file.textOf(exit) === (last ? file.textOf(last) : "return;");
  const end = work.at(-1)?.end;
  return leavesAlike && more.length === 0 && end !== undefined
    ? { span: { start: statement.start, end }, work }
    : undefined;
}

/** Whether a statement is the write and no more, of a value that is the same in each call. */
function isPlainStore({ routine, write, value }: LazyInitialization, statement: Statement): boolean {
  const call = methodCallOn(write);
  const store = call ?? routine.parentOf(write.node);
  const isOfThisCall = nodesOf(value, "name", "this").some((node) => {
    const storage = routine.variableNamedBy(node)?.storage;
    return node.kind === "this" || storage === "automatic" || storage === "field";
  });
  return statement.kind === "expression" && statement.expression === store && !call?.args[1] && !isOfThisCall;
}

/** `static T* const p = new T;`, when making the object is all the work and nothing else uses the pointer. */
function asLocalStatic(
  program: Program,
  lazy: LazyInitialization,
  variable: Variable,
  { span, work }: Region,
): Rewrite | undefined {
  const { routine, value, write } = lazy;
  const { file } = routine;
  const [statement, ...more] = work;
  if (lazy.site !== write || (variable.kind === "local" && variable.owner !== routine)) return undefined;
  if (lazy.isFlag || lazy.isAtomic || !statement || more.length > 0 || value !== write.assigned || value.inMacro)
    return undefined;
  if (!isPlainStore(lazy, statement) || initialArgumentsOf(variable).length > 1) return undefined;
  const homes = layoutsOf(variable);
  const [home] = homes;
  const enclosing = routine.head.definition?.fact;
  const uses = variable.kind === "local" ? [] : occurrencesOf(program, variable);
  const isLocalUse = uses?.every(
    (use) =>
      use.file === file &&
      enclosing &&
      span.start <= use.start &&
      use.end <= enclosing.end &&
      !/[:.>]/.test(file.text[use.start - 1] ?? ""),
  );
  const block = enclosing && routine.head.definition?.body?.block;
  const isAtTop = statementsOf(block).some(({ start }) => start === span.start);
  if (!home || !isLocalUse || !isAtTop || !homes.every(({ file: where, fact }) => isPlain(where, fact)))
    return undefined;
  if (variable.kind === "variable" && variable.first.fact.access !== "private" && !variable.isInternal)
    return undefined;
  const type = typeTextOf(home.file, home.fact)
    .replace(/\s*\bvolatile\b/g, "")
    .trim();
  const made = movedText(file, value);
  // What `reset` takes, a smart pointer takes only explicitly. In parentheses, `T()` would declare a function.
  const direct = value.kind === "new" ? `(${made})` : `{${made}}`;
  const isExplicit = lazy.type.kind !== "pointer" && (value.kind === "new" || methodCallOn(write) !== undefined);
  const initializer = isExplicit ? direct : ` = ${made}`;
  return {
    safety: "unsafe",
    title: `Make ${nameOf(variable)} a function-local static, which is initialized once`,
    changes: [
      ...homes.map(removeDeclaration),
      replace(file.at(span), `static ${type} ${variable.name}${initializer};`),
    ],
  };
}

function withCallOnce({ routine }: LazyInitialization, { span, work }: Region): Rewrite | undefined {
  const { file } = routine;
  const [first, last] = [work[0], work.at(-1)];
  const jumps = nodesOf(work, "return", "goto", "break", "continue").length > 0;
  if (!first || !last || jumps) return undefined;
  const flag = freshName(file, "once", "initialized");
  const [from, to] = [indentationAt(file, first.start), indentationAt(file, span.start) + indentUnit(file)];
  const text = file.textOf({ start: first.start, end: last.end });
  const body = /R"|\\\n/.test(text) ? text : text.replaceAll(`\n${from}`, `\n${to}`);
  const lines = [`static std::once_flag ${flag};`, `std::call_once(${flag}, [&] {`, `\t${body}`, "});"];
  return {
    safety: "unsafe",
    title: `Initialize it with ${code("std::call_once")}`,
    changes: [...ensureInclude(file, "mutex"), replace(file.at(span), linesAt(file, span.start, lines))],
  };
}

/**
 * Whether the work can call the function that does it. The hand-made check lets such a call through once the variable
 * is set, where `call_once` and a local static deadlock. After that point, a call that we cannot follow counts too.
 */
function mayReenter(program: Program, { routine, site }: LazyInitialization, { work }: Region): boolean {
  const events = routine.events.filter(({ node }) => work.some((statement) => contains(statement, node)));
  const afterWrite = events.slice(events.indexOf(site) + (site.kind === "call" ? 0 : 1));
  const isBlind = (event: Event): boolean => isBlindCall(program, event);
  const isAgain = (event: Event): boolean =>
    event.kind === "call" && event.function !== undefined && event.function === routine.head.definition?.symbol;
  const leadsTo = (select: typeof isAgain, from: Event[]): boolean =>
    new Effects(program, { select }).behind(from).length > 0;
  return leadsTo(isAgain, events) || leadsTo(isBlind, afterWrite);
}

/** Replaces hand-made lazy initialization by one that the language makes safe. Declines when it is meant to happen again. */
export function initializeOnce(program: Program, lazy: LazyInitialization): Rewrite | undefined {
  const { checks, routine, write, site } = lazy;
  if (checks.some(({ read }) => read.routine !== routine)) return undefined;
  const variable = variableAt(lazy.place);
  const [outer, inner] = [regionOf(lazy, checks[0]), regionOf(lazy, checks.at(-1) ?? checks[0])];
  if (
    !variable ||
    !outer ||
    !inner ||
    !isAtLeast(routine.file.standard, "c++11") ||
    hasDirectives(routine.file, outer.span)
  )
    return undefined;
  if (!canRunOnce(program, lazy, variable)) return undefined;
  const testsCopy = checks.some(({ read, statement }) => !contains(statement.condition, read.node));
  // Around the inner check there may be only the locking, which goes with it.
  const locking = outer.work.filter(
    (statement) => !contains(inner.span, statement) && !contains(statement, inner.span),
  );
  const locks = locksAt(program, site).map(({ event }) => event);
  const unlocks = routine.events.filter((event) => releasesBy(program, event).length > 0);
  const isLocking = (statement: Statement): boolean =>
    [...locks, ...unlocks].some(({ node }) => contains(statement, node));
  const locksInside = locks.some(({ node }) => inner.work.some((statement) => contains(statement, node)));
  if (testsCopy || (checks.length > 1 && (!locking.every(isLocking) || locksInside))) return undefined;
  const region = { span: outer.span, work: inner.work };
  // Work that sets the variable only when it succeeds is meant to be tried again.
  const retries = [site, write].some(({ context }) =>
    context.conditions.some(
      (test) =>
        !checks.some(({ statement }) => statement.condition === test) && (site !== write || contains(outer.span, test)),
    ),
  );
  if (retries || mayReenter(program, lazy, region)) return undefined;
  return asLocalStatic(program, lazy, variable, region) ?? withCallOnce(lazy, region);
}
