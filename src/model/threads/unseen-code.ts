/** Where our reading ends. Only there may a name stand in for what code does. */
import type { EventOf, Value } from "../evaluate/event.js";
import { bareName, isLibraryFunction } from "../library/library-functions.js";
import { OUTPUT_FUNCTIONS } from "../library/library-threads.js";
import { libraryTraits } from "../library/library-types.js";
import { isBuiltin, type Type } from "../symbols/type.js";
import type { UsageModel } from "../usage/usage-model.js";
import { leadsTo } from "./callees.js";

/** Neither the repository nor the library's tables describe it, and it is not from the standard library. */
export const isUnseenType = (type: Type): boolean =>
  type.kind === "external"
    ? !libraryTraits(type) && !type.name.startsWith("std::")
    : /unknown|parameter/.test(type.kind);

export const isUnseenCall = ({ callee, name, receiver }: EventOf<"call">): boolean =>
  !callee &&
  (receiver
    ? receiver.type.kind === "class" || isUnseenType(receiver.type)
    : !name.startsWith("std::") && !isLibraryFunction(name) && !OUTPUT_FUNCTIONS.has(name));

/** Whether a call is of one of a table's functions or methods, and not of the repository's namesake. */
export const isLibraryCall = ({ callee, name, receiver }: EventOf<"call">, table: ReadonlySet<string>): boolean =>
  // Unlike the method, `std::exchange` is a plain assignment.
  !callee && table.has(bareName(name)) && (receiver !== undefined || bareName(name) !== "exchange");

const isHandle = ({ type }: Value): boolean =>
  type.kind === "pointer" ? isBuiltin(type.to, "void") || isUnseenType(type.to) : isUnseenType(type);

/** Unseen code gets a handle, as it would a mutex. With no argument it may be assembly, or turn off interrupts. */
const mayLockUnseen = (call: EventOf<"call">): boolean =>
  isUnseenCall(call) && (call.receiver !== undefined || call.args.length === 0 || call.args.some(isHandle));

/** Whether a routine comes to such a call, or to a statement that was not read. */
export const wrapsUnseenCode = leadsTo((event) =>
  event.kind === "call" ? mayLockUnseen(event) : event.kind === "opaque" && event.name === undefined,
);

/** Whether what a call does to other threads lies beyond what we can read. */
export const endsUnseen = (program: UsageModel, call: EventOf<"call">): boolean =>
  call.callee ? wrapsUnseenCode(program, call.callee) : isUnseenCall(call);
