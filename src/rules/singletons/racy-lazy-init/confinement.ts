import type { Expression } from "../../../frontend/facts/code.js";
import { type Code, nodesOf } from "../../../frontend/facts/walk.js";
import { isEntry } from "../../../model/symbols/scope-tree.js";
import type { ClassSymbol } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import { survey } from "../../../model/reuse/question.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { eachCallerOf, isMain } from "../../../model/summaries/sequence.js";
import { singletonOf } from "../../../model/singletons/singletons.js";
import { type ClassType, type Type, typeKey } from "../../../model/symbols/type.js";

/** Qt and wxWidgets allow these only on the GUI thread. */
const GUI_TYPES =
  /\b(Q\w*(Widget|Window|Dialog|Button|Edit|Box|Bar|Application)|Q(List|Tree|Table|Graphics|AbstractItem)View|Q(Menu|Label|Frame|Action|Wizard|WizardPage|Pixmap|Icon|SystemTrayIcon|Clipboard)|wx(Window|Frame|Dialog|Panel|App))\b/;

const ASKING_FOR_THREADS = ["Threads", "ThreadRange", "DenseThreadRange", "ThreadPerCpu"];
const DEEPEST_CALLER = 6;

/** A child must be made on the thread of its parent, and the application object lives on the main one. */
export function isParentedToApplication(code: Code | Code[]): boolean {
  const isApplication = (node: Expression): boolean => {
    const name = node.kind === "call" ? node.callee : node;
    return (
      name.kind === "name" && (/^q(Gui)?App$/.test(name.name) || /^Q\w*Application$/.test(name.qualifier?.name ?? ""))
    );
  };
  return nodesOf(code, "new").some(({ args }) => args.some(isApplication));
}

/** A widget, a class that holds GUI objects or is given them, or one whose accessor parents it to the application. */
function isGuiClass(program: Program, symbol: ClassSymbol): boolean {
  const { classes, types, entities } = program;
  const bases = classes.lineageOf(types.ofClass(symbol)).flatMap((each) => types.basesOf(each));
  const handled = symbol.members.flatMap((entry): Type[] => {
    const method = isEntry(entry, "function") ? entities.functionOf(entry) : undefined;
    return method ? [types.returnOf(method), ...types.parametersOf(method)] : [];
  });
  const fields = classes.fieldsOf(symbol).map((field) => types.ofVariable(field));
  const accessor = singletonOf(program, symbol)?.accessor;
  return (
    [...bases, ...fields, ...handled].some((type) => GUI_TYPES.test(typeKey(type))) ||
    (accessor !== undefined && isParentedToApplication(accessor.routine.head.code))
  );
}

export function isGuiType(program: Program, type: Type): boolean {
  return type.kind === "class" ? isGuiClass(program, type.symbol) : GUI_TYPES.test(typeKey(type));
}

/** Whether a routine's own class, or what it makes, ties it to the GUI thread. */
export function isGuiCode(program: Program, routine: Routine): boolean {
  const owner = routine.outermost.head.definition?.symbol.parent;
  return routine.kind !== "lambda" && owner?.kind === "class" && isGuiClass(program, owner);
}

/** GoogleTest runs its tests and fixtures one at a time, and so does Google Benchmark unless it is asked for threads. */
function isRunByHarness({ types, classes }: Program, { head: { definition, thisType }, file }: Routine): boolean {
  if (!definition) return false;
  const { name } = definition.symbol;
  const isFixture = (type: ClassType): boolean =>
    classes
      .lineageOf(type)
      .some((each) => each.symbol.entry.fact.bases.some((base) => /^(Test|TestWithParam)$/.test(base.name.name)));
  if (name === "TestBody" || (name.endsWith("_Test") && definition.fact.inMacro)) return true;
  if (thisType && (definition.symbol.isConstructor || /^(SetUp|TearDown)$/.test(name))) return isFixture(thisType);
  const [state] = types.parametersOf(definition);
  return (
    state !== undefined &&
    typeKey(state) === "benchmark::State&" &&
    !ASKING_FOR_THREADS.some((word) => file.hasWord(word))
  );
}

/** A program with windows is no library: all the callers of its functions are in the repository. */
export const isGuiApplication = survey(
  "is a GUI application",
  ({ mentions }: Program) =>
    () =>
      mentions.filesWithWord("QApplication").some(({ scan }) => scan.words.includes("main")),
);

/** Whether every way to a routine starts in `main`, in start-up code, in a test or on the GUI thread. */
export function runsOnMainThread(program: Program, routine: Routine, visiting: Routine[] = []): boolean {
  if (isMain(routine) || isRunByHarness(program, routine) || isGuiCode(program, routine)) return true;
  const { definition, variable, parent } = routine.head;
  if (routine.kind === "initializer" && !parent) return variable?.storage === "static";
  if (visiting.length > DEEPEST_CALLER) return false;
  let isCalled = false;
  for (const call of eachCallerOf(program, routine)) {
    if (call.routine === routine || visiting.includes(call.routine)) continue;
    if (call.timing === "thread" || !runsOnMainThread(program, call.routine, [...visiting, routine])) return false;
    isCalled = true;
  }
  if (!isCalled) return parent !== undefined && isSlot(routine, parent) && runsOnMainThread(program, parent, visiting);
  return !(definition && program.usage.escapes(definition.symbol));
}

function isSlot(lambda: Routine, parent: Routine): boolean {
  return parent
    .eventsOf("call")
    .some(({ name, args }) => /\b(connect|singleShot)$/.test(name) && args.some(({ callable }) => callable === lambda));
}

/** Whether a function is sure to have run before there is a second thread: at start-up, or early in `main`. */
export function isCalledBeforeThreads(program: Program, routine: Routine): boolean {
  const calls = eachCallerOf(program, routine, (caller) => caller.kind === "initializer" || isMain(caller));
  return [...calls].some((call) => {
    const { routine: caller, context, timing } = call;
    if (timing !== "now" || context.conditions.length > 0 || caller.head.parent) return false;
    if (caller.kind === "initializer") return caller.head.variable?.storage === "static";
    const start = caller.events.findIndex((event) => event.kind === "call" && event.timing === "thread");
    return isMain(caller) && caller.events.indexOf(call) < start;
  });
}
