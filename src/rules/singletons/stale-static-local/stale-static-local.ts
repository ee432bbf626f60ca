import { only } from "../../../core/collections.js";
import type { Expression, ExpressionOf } from "../../../frontend/facts/code.js";
import { type Code, contains, hasLabel, nodesOf } from "../../../frontend/facts/walk.js";
import { roleOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { type Derivation, Derivations, ignoresParameter } from "./derivation.js";
import { type Event, type EventOf, type Local, locationOf, type Variable } from "../../../model/evaluate/event.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { callersOf, isMain } from "../../../model/summaries/sequence.js";
import { singletonOf } from "../../../model/singletons/singletons.js";
import { isIntegral, typeKey } from "../../../model/symbols/type.js";
import { eventsIn } from "../../../model/usage/usage.js";
import type { Problem, Rewrite, Rule } from "../../rule.js";
import { canBeAutomatic } from "../../support/automatic.js";
import { replace } from "../../support/editing.js";
import { code, describeRoutine, identityOf, nameOf } from "../../support/wording.js";
import { evidenceFor } from "./stale-evidence.js";
import { onlyTestsForNull, releases } from "./releases.js";
import { mayBeRandomGenerator } from "../../../model/guesses/intent-names.js";
import { writtenCode } from "../../../model/files/written-code.js";
import { mayCompareArguments, mayIgnoreArgument, mayReplaceState } from "../../../model/guesses/outside-names.js";
import { effects } from "../../../model/summaries/effects.js";
import { summarized } from "../../../model/summaries/fixed-point.js";
import { replacementsOf } from "../../../model/files/macro-texts.js";

export const staleStaticLocal: Rule = {
  id: "stale-static-local",
  family: "singletons",
  severity: "warning",
  summary: "A function-local static is initialized from something that differs from call to call.",

  *check(program, file) {
    for (const { local } of eventsIn(program.usage.routinesWith("static-local", file), "declare")) {
      const { initializer, variable } = local;
      if (!initializer || !variable?.initializer || variable.specifiers.includes("constexpr")) continue;
      const derivations = new Derivations(program, initializer);
      const derivation = derivations.of(initializer.head.code);
      const operands = derivations.operandsOf(initializer.head.code);
      const isStale = derivation && !isSameEachCall(program, local, derivation);
      const problem = isStale
        ? staleProblem(local, derivation)
        : (danglingProblem(local, operands) ?? releasedProblem(program, local, operands));
      if (!problem || !isUsed(local) || isRefreshed(program, local, derivations) || runsOnce(program, local.owner))
        continue;
      const symbols = [identityOf(local)];
      const dangles = !isStale || referredLocalOf(local, operands) !== undefined;
      const { steps = [], missing } = evidenceFor(
        program,
        local,
        dangles ? [] : derivations.allOf(initializer.head.code),
      );
      yield {
        ...problem,
        at: local.location,
        symbols,
        shares: [local.owner, ...macroMaking(program, local)],
        trace: [...problem.trace, ...steps],
        missingEvidence: () => missing,
        rewrite: () => dropStatic(program, local),
      };
    }
  },
};

/** One macro can put the same static into a hundred functions. */
function macroMaking(program: Program, { variable, owner }: Local): object[] {
  const [name] = (variable?.inMacro && /^\w+/.exec(owner.file.textOf(variable.nameSpan))) || [];
  const replacements = name === undefined ? [] : replacementsOf(program, name);
  return replacements.length > 0 ? [replacements] : [];
}

type Account = Pick<Problem, "message" | "consequence" | "trace">;

function staleProblem(local: Local, { source, node, through }: Derivation): Account | undefined {
  if (isComparedWithSource(local, node)) return undefined;
  const isOfObject = source === "this" || source.storage === "field";
  const name = source === "this" ? code("this") : nameOf(source);
  const verb = only(local.variable?.initializer?.args ?? [])?.kind === "lambda" ? "captures" : "is initialized from";
  return {
    message: `The static ${nameOf(local)} ${verb} ${name}, but only in the first call`,
    consequence: `Every later call gets the first one's value, whatever ${isOfObject ? "object it is made on" : "it passes"}.`,
    trace: [
      {
        at: local.owner.file.at(node),
        note: `${name} ${isOfObject ? "depends on the object" : "is an argument"} of each call of ${describeRoutine(local.owner)}`,
      },
      ...through.map((each) => ({ at: each.location, note: `${nameOf(each)} is derived from it` })),
      { at: local.location, note: `${nameOf(local)} is static, so its initializer runs once` },
    ],
  };
}

/** The local or parameter that a stored lambda refers to, whatever its value comes from. */
function referredLocalOf({ owner, variable }: Local, operands: Expression[]): Local | undefined {
  const lambda = only(variable?.initializer?.args ?? []);
  if (lambda?.kind !== "lambda") return undefined;
  const isReferredTo = (each: Variable | undefined): each is Local =>
    each?.kind === "local" &&
    each.owner === owner &&
    each.storage === "automatic" &&
    (each.variable ?? each.parameter) !== undefined &&
    each.type.kind !== "reference" &&
    !(each.variable && each.type.const && isIntegral(each.type)) &&
    (lambda.captures.find(({ name }) => name === each.name)?.byReference ?? lambda.defaultCapture === "&");
  return operands.map((operand) => owner.variableNamedBy(operand)).find(isReferredTo);
}

function danglingProblem(local: Local, operands: Expression[]): Account | undefined {
  const { owner } = local;
  const captured = referredLocalOf(local, operands);
  if (!captured) return undefined;
  return {
    message: `The static ${nameOf(local)} captures ${nameOf(captured)} by reference, but only in the first call`,
    consequence: "Every later call uses a variable of the first one, which no longer exists.",
    trace: [
      { at: captured.location, note: `each call of ${describeRoutine(owner)} has its own ${nameOf(captured)}` },
      { at: local.location, note: `${nameOf(local)} is static, so its initializer runs once` },
    ],
  };
}

/** A handle that every call releases, or a pointer into one. */
function releasedProblem(program: Program, local: Local, operands: Expression[]): Account | undefined {
  const { owner, type } = local;
  const holdsHandle = type.kind === "pointer" || type.kind === "reference";
  const origins = holdsHandle ? operands.map((operand) => owner.variableNamedBy(operand)) : [];
  const handles = [local, ...origins].filter((each) => each?.kind === "local");
  const branches = nodesOf(owner.head.code, "if", "switch").filter((statement) => !contains(statement, local.location));
  const alwaysReleases = (event: Event, handle: Local): boolean =>
    branches.every((branch) => !contains(branch, event.node) || onlyTestsForNull(owner, branch.condition, handle)) &&
    releases(program, event, handle);
  const release = owner.events.find(
    (event) => event.node.start > local.location.end && handles.some((handle) => alwaysReleases(event, handle)),
  );
  if (!release) return undefined;
  return {
    message: `The static ${nameOf(local)} holds a resource that ${describeRoutine(owner)} releases before it returns`,
    consequence: "The second call does not acquire it again, and uses what the first one released.",
    trace: [
      { at: local.location, note: `${nameOf(local)} is static, so its initializer runs once` },
      { at: locationOf(release), note: "every call releases the resource" },
    ],
  };
}

/** A singleton is always the same object. JNI's ids, and a generator seeded from some context, are meant to be kept. */
function isSameEachCall(program: Program, { owner, type }: Local, { source, through }: Derivation): boolean {
  if (through.length > 0 && mayBeRandomGenerator(typeKey(type))) return true;
  if (source !== "this" && source.kind === "local") return /\bJNIEnv\b/.test(typeKey(source.type));
  const symbol = owner.head.thisType?.symbol;
  return symbol !== undefined && singletonOf(program, symbol)?.isSole === true;
}

/** `now - first` and `id == firstId` show that the first call's value is the one wanted. */
function isComparedWithSource(local: Local, source: Expression): boolean {
  const { owner, variable } = local;
  const [value] = variable?.initializer?.args ?? [];
  const texts = [source, value ?? source].map((node) => writtenCode(owner.file, node));
  const isPair = ([left, right]: (Expression | undefined)[]): boolean =>
    Boolean(left && right && owner.variableNamedBy(left) === local && texts.includes(writtenCode(owner.file, right)));
  const pairs = [
    ...nodesOf(owner.head.code, "binary").flatMap(({ op, left, right }) =>
      /^(==|!=|-)$/.test(op) ? [[left, right]] : [],
    ),
    ...nodesOf(owner.head.code, "call").flatMap(({ callee, args }) =>
      callee.kind === "name" && mayCompareArguments(callee.name) ? [args] : [],
    ),
  ];
  return pairs.some((pair) => isPair(pair) || isPair(pair.toReversed()));
}

/** A static that is only there to run its initializer is at most cast to `void`, or asserted. */
function isUsed(local: Local): boolean {
  const { owner } = local;

  const ignoresArguments = (node: ExpressionOf<"call">): boolean => {
    const callee = owner.callAt(node)?.callee;
    if (node.callee.kind !== "name" || owner.variableNamedBy(node.callee) === local) return false;
    return callee
      ? node.args.every((_, index) => ignoresParameter(callee, index))
      : mayIgnoreArgument(node.callee.name);
  };
  const discards = (node: Code): boolean => {
    if (node.kind === "call") return ignoresArguments(node);
    if (node.kind === "cast" || node.kind === "construct")
      return node.type.kind === "builtin" && node.type.name === "void";
    const target = node.kind === "assign" ? node.left : undefined;
    return target?.kind === "name" && target.name === "ignore" && !owner.variableNamedBy(target);
  };
  return nodesOf(owner.head.code, "name").some(
    (name) => owner.variableNamedBy(name) === local && !owner.ancestorsOf(name).some(discards),
  );
}

const writes = effects<Program>({
  select: (event) => event.kind === "access" && (event.mode === "write" || event.mode === "escape"),
});

/** Whether the first value is only a start: the function assigns another, or gives the object the same input again. */
function isRefreshed(program: Program, local: Local, derivations: Derivations): boolean {
  const source = derivations.of(local.initializer?.head.code ?? [])?.source;
  const refreshes = (call: EventOf<"call">): boolean => {
    if (call.name === "operator=") return true;
    if (!call.callee) return mayReplaceState(call.name);
    const { args = [] } = call.node as Partial<ExpressionOf<"call">>;
    const getsSource = source !== undefined && args.some((argument) => derivations.of([argument])?.source === source);
    return getsSource && writes(program).behind([call], local).length > 0;
  };
  return (
    program.usage.accessesOf(local).some(({ assigned, place }) => assigned && place.path.length === 0) ||
    eventsIn([local.owner], "call").some(
      (call) => call.routine !== local.initializer && call.receiver?.place?.root === local && refreshes(call),
    )
  );
}

const runsOnce = summarized<Program, Routine, boolean>(false, function* (program, routine) {
  if (isMain(routine) || routine.kind === "initializer") return true;
  const symbol = routine.head.definition?.symbol;
  if (symbol && (!symbol.isInternal || program.usage.escapes(symbol))) return false;
  const call = only(callersOf(program, routine));
  if (!call || call.context.loops.length > 0) return false;
  const isCalledByLibrary =
    routine.kind === "lambda" && call.routine.eventsOf("call").some((each) => each !== call && each.node === call.node);
  return call.timing === "once" || (!isCalledByLibrary && (yield call.routine));
});

/** Declines when the object must outlive the call, carries state from call to call, or would have to be captured. */
function dropStatic(program: Program, local: Local): Rewrite | undefined {
  const { owner, variable, type } = local;
  if (!variable || variable.inMacro || variable.sharesDeclaration) return undefined;
  const isHandle = type.kind === "pointer" || type.kind === "reference";
  const needsToStay = program.usage.accessesOf(local).some(({ routine, mode, place, type: accessed }) => {
    if (routine !== owner) return routine !== local.initializer;
    if (mode === "write") return !isHandle && roleOf(accessed) !== "stream" && place.path.length === 0;
    return mode === "address" && type.kind !== "array";
  });
  const leaks = local.initializer?.eventsOf("new").length && owner.eventsOf("delete").length === 0 && isHandle;
  const declaration = nodesOf(owner.head.code, "declaration").find(({ variables }) => variables.includes(variable));
  const isJumpedOver = declaration && hasLabel(owner.parentOf(declaration));
  if (needsToStay || leaks || isJumpedOver || !canBeAutomatic(program, local)) return undefined;
  const head = { start: variable.start, end: variable.nameSpan.start };
  const text = owner.file.textOf(head);
  const kept = text.replace(/\b(static|thread_local)\s+/g, "");
  if (kept === text) return undefined;
  return {
    safety: "unsafe",
    title: `Initialize ${nameOf(local)} in every call`,
    changes: [replace(owner.file.at(head), kept)],
  };
}
