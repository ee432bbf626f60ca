import { remembered } from "../../../core/collections.js";
import { isByDefault } from "../../target.js";
import { runUnknownCommand } from "../commands/outside-commands.js";
import type { Evaluation, Routine } from "../evaluation.js";
import { type Argument, flattened, likeliestWords, shifted } from "../values/alternatives.js";
import { ALWAYS, and, NEVER, not, or } from "../values/guard.js";
import { textsOf, type Value, valueOf } from "../values/guarded-list.js";
import { absolutePath, repositoryPath, virtualPath } from "../virtual-paths.js";
import { type Clause, parseScript, type Script, type Statement } from "./cmake-parser.js";
import { expandArguments } from "./expansion.js";
import { whereHolds } from "./if-condition.js";
import { runForeach, runWhile } from "./loops.js";
import { ValueTable } from "./value-table.js";

/** How often a routine may call itself under a further condition that the default configuration does not decide. */
const MOST_DOUBTFUL_RECURSIONS = 2;
const MOST_OPTIONAL_ARGUMENTS = 8;
const MOST_NUMBERED_ARGUMENTS = 32;

function runIf(cmake: Evaluation, clauses: readonly Clause[]): void {
  const { configurations } = cmake;
  const { path } = cmake.at;
  let remaining = ALWAYS;
  for (const { name, args, line, body } of clauses) {
    let holds = ALWAYS;
    cmake.at = { path, line };
    if (name !== "else")
      configurations.under(remaining, () => (holds = whereHolds(cmake, expandArguments(cmake, args))));
    configurations.under(and(remaining, holds), () => runBody(cmake, body));
    remaining = and(remaining, not(holds));
    if (configurations.truthOf(remaining) === "never") return;
  }
}

export function inNewScope(cmake: Evaluation, run: () => void): void {
  const { variables } = cmake;
  const outer = variables.scope;
  variables.scope = new ValueTable(cmake.configurations, outer);
  try {
    run();
  } finally {
    variables.scope = outer;
  }
}

function runBlock(cmake: Evaluation, { args, body }: Clause): void {
  const words = textsOf(flattened(expandArguments(cmake, args)));
  if (words.includes("SCOPE_FOR") && !words.includes("VARIABLES")) return runBody(cmake, body);
  inNewScope(cmake, () => {
    runBody(cmake, body);
    const { scope } = cmake.variables;
    const propagated = words.includes("PROPAGATE") ? words.slice(words.indexOf("PROPAGATE") + 1) : [];
    for (const name of propagated) scope.setInParent(name, scope.get(name));
  });
}

function define(cmake: Evaluation, clause: Clause): void {
  const { configurations, routines, macroArguments } = cmake;
  const words = likeliestWords(configurations, expandArguments(cmake, clause.args));
  const [written = "", ...parameters] = words.map(({ text }) => text);
  const name = written.toLowerCase();
  const earlier = routines.get(name) ?? [];
  // CMake keeps the definition that is replaced under the name with an underscore before it.
  if (earlier.length > 0) routines.set(`_${name}`, earlier);
  const guard = configurations.path;
  const others = earlier.filter((other) => guard !== ALWAYS && other.guard !== guard && other.clause !== clause);
  const same = earlier.find((other) => other.clause === clause)?.guard ?? NEVER;
  cmake.spend(earlier.length);
  const routine = { clause, parameters, guard: or(same, guard), path: cmake.at.path, macroArguments, running: [] };
  routines.set(name, [...others, routine]);
}

function bindingsOf(cmake: Evaluation, { parameters }: Routine, args: readonly Argument[]): Map<string, Value> {
  const { configurations } = cmake;
  const isLikely = ({ guard }: Argument): boolean => configurations.truthOf(guard) !== "optional";
  const count = args.filter(isLikely).length;
  const bindings = new Map([
    ["ARGV", flattened(args)],
    ["ARGN", parameters.length === 0 ? flattened(args) : []],
    ["ARGC", valueOf(String(count))],
  ]);
  let rest = args;
  for (let index = 0; index < Math.max(parameters.length, Math.min(args.length, MOST_NUMBERED_ARGUMENTS)); index++) {
    cmake.spend(rest.length / 50);
    // Among many optional arguments, any could be at any position. Only `ARGV0` and the like lose by this.
    if (index === parameters.length && args.length - count > MOST_OPTIONAL_ARGUMENTS) {
      rest = rest.filter(isLikely);
    }
    const next = shifted(configurations, rest);
    const value = flattened(next.firsts);
    rest = next.rest;
    bindings.set(`ARGV${index}`, value);
    const parameter = parameters[index];
    if (parameter !== undefined) bindings.set(parameter, value);
    if (index === parameters.length - 1) bindings.set("ARGN", flattened(rest));
  }
  return bindings;
}

/** Runs the body of a function or a file, which is what `return` leaves. */
function runToReturn(cmake: Evaluation, body: readonly Statement[]): void {
  const { exits } = cmake;
  cmake.exits = { return: NEVER, break: NEVER, continue: NEVER };
  runBody(cmake, body);
  cmake.exits = exits;
}

function runRoutine(cmake: Evaluation, routine: Routine, name: string, args: readonly Argument[]): void {
  const { at, macroArguments, variables } = cmake;
  const { path } = cmake.configurations;
  const isDoubtful = path.truth === "never" || !isByDefault(path.truth);
  if (isDoubtful && new Set([...routine.running, path]).size > MOST_DOUBTFUL_RECURSIONS + 1) {
    return cmake.skip(`${name}() calls itself under a condition that is not known`);
  }
  const bindings = bindingsOf(cmake, routine, args);
  routine.running.push(path);
  cmake.at = { path: routine.path, line: routine.clause.line };
  cmake.callers.push(at);
  if (routine.clause.name === "macro") {
    cmake.macroArguments = new Map([...bindings, ...(routine.macroArguments ?? [])]);
    runBody(cmake, routine.clause.body);
  } else {
    cmake.macroArguments = routine.macroArguments;
    inNewScope(cmake, () => {
      for (const [parameter, value] of bindings) variables.set(parameter, value);
      variables.setText("CMAKE_CURRENT_FUNCTION", name);
      variables.setText("CMAKE_CURRENT_FUNCTION_LIST_FILE", virtualPath(routine.path));
      variables.setText("CMAKE_CURRENT_FUNCTION_LIST_DIR", virtualPath(`${routine.path}/..`));
      runToReturn(cmake, routine.clause.body);
    });
  }
  cmake.callers.pop();
  routine.running.pop();
  cmake.at = at;
  cmake.macroArguments = macroArguments;
}

export function call(cmake: Evaluation, name: string, args: Argument[]): void {
  const { configurations, commands } = cmake;
  const builtIn = commands.get(name) ?? (name.startsWith("_") ? commands.get(name.slice(1)) : undefined);
  const routines = configurations.live((cmake.routines.get(name) ?? []).map((each) => ({ ...each, text: "" })));
  if (routines.length === 0) return (builtIn ?? runUnknownCommand)(cmake, args, name.replace(/^_/, ""));
  let remaining = ALWAYS;
  for (const routine of routines.toReversed()) {
    // A call where nothing is defined would be an error, so the first definition serves for all that is left.
    const guard = routine === routines[0] && !builtIn ? remaining : and(remaining, routine.guard);
    configurations.under(guard, () => runRoutine(cmake, routine, name, args));
    remaining = and(remaining, not(routine.guard));
  }
  if (builtIn) configurations.under(remaining, () => builtIn(cmake, args, name.replace(/^_/, "")));
}

function runStatement(cmake: Evaluation, { name, args, clauses }: Statement): void {
  const clause = clauses?.[0];
  if (!clause) call(cmake, name, expandArguments(cmake, args));
  else if (name === "if") runIf(cmake, clauses);
  else if (name === "foreach") runForeach(cmake, expandArguments(cmake, args), () => runBody(cmake, clause.body));
  else if (name === "while") runWhile(cmake, args, () => runBody(cmake, clause.body));
  else if (name === "block") runBlock(cmake, clause);
  else define(cmake, clause);
}

/** After a `return`, `break` or `continue` in some configurations, the rest runs in the others. */
export function runBody(cmake: Evaluation, body: readonly Statement[]): void {
  const { configurations } = cmake;
  const { path } = cmake.at;
  let saved: ReturnType<typeof configurations.save> | undefined;
  cmake.nested(() => {
    for (const statement of body) {
      const before = cmake.exits;
      cmake.at = { path, line: statement.line };
      cmake.spend(2);
      runStatement(cmake, statement);
      const { exits } = cmake;
      if (exits.return === before.return && exits.break === before.break && exits.continue === before.continue)
        continue;
      saved ??= configurations.save();
      if (!configurations.narrow(not(or(exits.return, or(exits.break, exits.continue))))) break;
    }
  });
  if (saved) configurations.restore(saved);
}

export function scriptOf(cmake: Evaluation, text: string, path?: string): Script {
  cmake.spend(text.length / 20);
  const script = parseScript(text);
  if (script.fault) {
    cmake.reading.skip(path ? { path, line: script.fault.line } : cmake.at, `not valid CMake: ${script.fault.reason}`);
    cmake.isIncomplete ||= cmake.configurations.path.truth !== "optional";
  }
  return script;
}

/** Runs a file of the repository in the present scope. */
export function runFile(cmake: Evaluation, absolute: string): void {
  const { at, macroArguments, variables } = cmake;
  const path = repositoryPath(absolute) ?? at.path;
  const text = cmake.outputs.get(absolute)?.text;
  const { statements } =
    text === undefined
      ? remembered(cmake.scripts, path, () => scriptOf(cmake, cmake.reading.enter(path) ?? "", path))
      : scriptOf(cmake, text);
  const undoes = [
    variables.scope.shadow("CMAKE_PARENT_LIST_FILE", valueOf(virtualPath(at.path))),
    variables.scope.shadow("CMAKE_CURRENT_LIST_FILE", valueOf(absolute)),
    variables.scope.shadow("CMAKE_CURRENT_LIST_DIR", valueOf(absolutePath(absolute, ".."))),
  ];
  const { callers } = cmake;
  cmake.at = { path, line: 1 };
  cmake.macroArguments = undefined;
  cmake.callers = [];
  runToReturn(cmake, statements);
  for (const undo of undoes) undo();
  cmake.at = at;
  cmake.macroArguments = macroArguments;
  cmake.callers = callers;
}
