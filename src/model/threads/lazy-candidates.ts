import { unique } from "../../core/collections.js";
import { assignmentTo, mentionOf } from "../../frontend/facts/traits.js";
import { type Code, nodesOf } from "../../frontend/facts/walk.js";
import type { Place } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import type { SourceFile } from "../files/source-file.js";
import { isPointerLike } from "../library/library-types.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { variableDeclarationsNamed, variablesOf } from "../names/static-variables.js";
import { memoized } from "../reuse/memo.js";
import { isMain } from "../summaries/sequence.js";
import type { VariableSymbol } from "../symbols/symbols.js";
import { isConst } from "../symbols/type.js";

/** A function this short may be the `create()` of `if (!p) create();`. */
const SHORT_FUNCTION = 600;

const LOCKING = /(^|[^b])lock|mutex|guard|critical|acquire|sync|hold|enter/i;

const namesIn = (code: Code[]): string[] => [
  ...nodesOf(code, "name").map(({ name }) => name),
  ...nodesOf(code, "member").map(({ member }) => member.name),
];

const isMutableStatic = ({ types }: LifetimeModel, variable: VariableSymbol): boolean =>
  variable.storage === "static" && !variable.has("constexpr") && !isConst(types.ofVariable(variable));

const mutableStaticsNamed = (program: LifetimeModel, name: string): VariableSymbol[] =>
  variableDeclarationsNamed(program, name)
    .map(({ symbol }) => symbol)
    .filter((symbol) => isMutableStatic(program, symbol));

/** By its words alone: it sets something that it also tests, which is a static, or a member near a lock. */
function maySetWhatItTests(program: LifetimeModel, routine: Routine): boolean {
  const { definition, thisType } = routine.head;
  if (!definition || definition.fact.end - definition.fact.start < SHORT_FUNCTION) return true;
  const words = program.usage.wordsOf(routine);
  if (!words.some((word) => word.startsWith("="))) return false;
  const code = routine.head.peekAtCode();
  const locals = nodesOf(code, "declaration").flatMap(({ variables }) => variables);
  const tested = namesIn(nodesOf(code, "if").map(({ condition }) => condition));
  const copied = locals
    .filter(({ name }) => tested.includes(name))
    .flatMap(({ initializer }) => namesIn(initializer?.args ?? []));
  return unique([...tested, ...copied]).some((name) => {
    if (!words.includes(assignmentTo(name)) || definition.signature.parameters.some((each) => each.name === name))
      return false;
    const local = locals.find((each) => each.name === name);
    if (local) return local.specifiers.includes("static") || local.type.kind === "reference";
    const isField = thisType?.symbol.entries.has(name) ?? false;
    return (
      mutableStaticsNamed(program, name).length > 0 ||
      (isField && tested.indexOf(name) !== tested.lastIndexOf(name) && words.some((word) => LOCKING.test(word)))
    );
  });
}

/** A function that returns a reference to its static pointer leaves it to its callers to fill. */
function usersOfSlot({ usage, types }: LifetimeModel, { head: { definition } }: Routine): Routine[] {
  const returns = definition?.signature.returns.kind === "reference" ? types.returnOf(definition) : undefined;
  const isSlot = returns?.kind === "reference" && isPointerLike(returns.to) && !isConst(returns.to);
  return definition && isSlot ? usage.routinesNaming(definition.symbol) : [];
}

/** The routines worth evaluating in search of lazy initialization: those of a file, and those that set its statics. */
export const lazyCandidatesOf = memoized((program: LifetimeModel, file: SourceFile): Routine[] => {
  const { usage } = program;
  const mutable = variablesOf(program, file).filter((variable) => isMutableStatic(program, variable));
  const routines = unique([
    ...mutable.flatMap((variable) => usage.routinesAssigning(variable.name, usage.canSee(variable))),
    ...usage.routinesWith("static-local", file).flatMap((routine) => [routine, ...usersOfSlot(program, routine)]),
    ...usage.routinesWith("repeated-test", file),
  ]);
  return routines.filter((routine) => maySetWhatItTests(program, routine));
});

/** `main` often fills in a default. With no lambda, static, lock or second test in it, nothing there is reported as a race. */
export function runsAlone({ usage }: LifetimeModel, routine: Routine): boolean {
  if (!isMain(routine) || ["static-local", "repeated-test"].some((trait) => usage.mentions(routine, mentionOf(trait))))
    return false;
  return (
    !usage.wordsOf(routine).some((word) => LOCKING.test(word)) &&
    nodesOf(routine.head.peekAtCode(), "lambda").length === 0
  );
}

/** Whether the search of some file takes in a routine that is known to set a place. */
export function isLazyCandidate(program: LifetimeModel, routine: Routine, { root }: Place): boolean {
  const home = root === "this" ? routine.file : root.kind === "local" ? root.owner.file : root.first.file;
  return unique([routine.file, home]).some((file) => lazyCandidatesOf(program, file).includes(routine));
}
