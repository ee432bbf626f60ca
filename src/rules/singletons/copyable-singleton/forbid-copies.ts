import { unique } from "../../../core/collections.js";
import { isAtLeast } from "../../../core/standard.js";
import { contains } from "../../../frontend/facts/walk.js";
import type { Program } from "../../../model/program.js";
import { type Event, type EventOf, type Variable, variableAt } from "../../../model/evaluate/event.js";
import type { Accessor } from "../../../model/singletons/accessors.js";
import { methodRoutinesOf } from "../../../model/singletons/instance-lifetime.js";
import type { Singleton } from "../../../model/singletons/singletons.js";
import { type ClassType, isClass, type Type } from "../../../model/symbols/type.js";
import type { Rewrite } from "../../rule.js";
import { isPlain } from "../../support/declaration-text.js";
import { allOrNothing, endOfLine, indentationAt, insert, replaceBeforeName } from "../../support/editing.js";
import { code } from "../../support/wording.js";

/** A copy construction from the object of an accessor. */
export interface Copy {
  call: EventOf<"call">;
  type: ClassType;
  accessor: Accessor;
}

/** Whether code does to a copy what it could not do to a constant. */
function isChangedAfter(copy: EventOf<"call">, local: Variable): boolean {
  return copy.routine.allEvents.some((event) => {
    if (event.node.start < copy.node.end) return false;
    if (event.kind === "call")
      return (
        event.receiver?.place?.root === local && !event.function?.isDestructor && !event.function?.first.is("const")
      );
    return event.kind === "access" && event.place.root === local && event.mode === "write";
  });
}

/** Turns the local that is a copy into a reference, or makes an accessor that returns a copy return one. */
export function bindReference({ call, accessor }: Copy): Rewrite | undefined {
  const { routine, receiver } = call;
  if (routine === accessor.routine && accessor.gives === "copy") return returnReference(accessor);
  const local = variableAt(receiver?.place);
  const variable = local?.kind === "local" ? local.variable : undefined;
  if (!local || !variable || !isPlain(routine.file, variable)) return undefined;
  const written = routine.file.textOf({ start: variable.start, end: variable.nameSpan.start });
  const source = variable.initializer?.args[0];
  const becomesConst = source && routine.typeAt(source).const && !/\bconst\b/.test(written);
  if (becomesConst && isChangedAfter(call, local)) return undefined;
  const needsConst = becomesConst && !/\bauto\b/.test(written);
  return {
    safety: "unsafe",
    title: `Make ${code(variable.name)} a reference`,
    changes: [
      ...(needsConst ? [insert(routine.file, variable.typeSpan.start, "const ")] : []),
      insert(routine.file, variable.start + written.trimEnd().length, "&"),
    ],
  };
}

function returnReference({ symbol }: Accessor): Rewrite | undefined {
  const changes = symbol.declarations.map((each) => replaceBeforeName(each, /(?<=\S)(?<!\bauto)(?=\s*$)/, "&"));
  return allOrNothing("Return a reference", changes);
}

/** Whether any code copies, moves or assigns the class, other than by the given copies. */
function isCopiedElsewhere(program: Program, { type: { symbol }, accessor }: Singleton, copies: Copy[]): boolean {
  const { usage } = program;
  const isOwn = (type: Type | undefined): boolean => isClass(type, symbol);
  const users = [symbol.name, accessor.symbol.name].flatMap((name) =>
    usage.routinesMentioning(name, (file) => program.includes.sees(file, symbol.entry.file)),
  );
  const transfers = (event: Event): boolean =>
    event.kind === "call"
      ? isOwn(event.constructs) && isOwn(event.args[0]?.type) && !copies.some(({ call }) => call === event)
      : event.kind === "access" && event.mode === "write" && isOwn(event.type);
  return unique([...methodRoutinesOf(program, symbol), ...users]).some((routine) => routine.allEvents.some(transfers));
}

/** Deletes the copy operations, and mends the copies that would then not compile. */
export function forbidCopies(program: Program, singleton: Singleton, copies: Copy[]): Rewrite | undefined {
  const { classes } = program;
  const { symbol } = singleton.type;
  const { name, entry } = symbol;
  const { file } = entry;
  const constructors = classes.constructorsOf(symbol);
  const last = constructors.at(-1)?.first.fact;
  const mended = copies.map(bindReference);
  if (!last || last.inMacro || last.condition !== entry.fact.condition || mended.includes(undefined)) return undefined;
  if (constructors.some((each) => classes.transferOf(each)) || isCopiedElsewhere(program, singleton, copies))
    return undefined;
  const ending = isAtLeast(file.standard, "c++11") ? " = delete;" : ";";
  const declaresAssignment = classes.methodsOf(symbol, "operator=").some((each) => classes.transferOf(each));
  const lines = [
    `${name}(const ${name}&)${ending}`,
    ...(declaresAssignment ? [] : [`${name}& operator=(const ${name}&)${ending}`]),
  ];
  const next = endOfLine(file, last.end - 1);
  const endsItsLine = /^[\s;]*(\/\/.*\n)?$/.test(file.text.slice(last.end, next));
  const added =
    endsItsLine && contains(entry.fact, { start: next, end: next })
      ? insert(file, next, lines.map((line) => `${indentationAt(file, last.start)}${line}\n`).join(""))
      : insert(file, last.end, ` ${lines.join(" ")}`);
  return {
    safety: "unsafe",
    title: `Delete the copy operations of ${code(name)}`,
    changes: [added, ...mended.flatMap((rewrite) => rewrite?.changes ?? [])],
  };
}
