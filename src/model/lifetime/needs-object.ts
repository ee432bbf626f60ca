import type { Expression, Node } from "../../frontend/facts/code.js";
import { contains, nodesOf } from "../../frontend/facts/walk.js";
import { typeKey } from "../symbols/type.js";
import { type Event, type EventOf, touches } from "../evaluate/event.js";
import { indexingOf } from "../usage/surroundings.js";

/** They keep a reference to an argument, and look at nothing. */
const KEEPS_REFERENCE = /^std::(reference_wrapper|tie|forward_as_tuple)$/;

/** What a `std::array` answers from its address and its type alone. */
const ARRAY_GEOMETRY = /^(data|c?begin|c?end|size|max_size|empty)$/;

function isWrappedInRef(node: Node): boolean {
  const { callee } = node as Node & { callee?: Expression };
  return callee?.kind === "name" && /^c?ref$/.test(callee.name);
}

/** `T& r = c ? a : b;` picks an object, and looks at neither. */
function isOnlyPicked({ routine, node }: Event): boolean {
  const { variable, code } = routine.head;
  const [value] = code;
  if (value?.kind !== "conditional" || variable?.kind !== "variable" || variable.first.fact.type.kind !== "reference")
    return false;
  const [first, second] = [value.then, value.else].map((branch) => routine.valueAt(branch));
  const areAlike = first?.place && second?.place && typeKey(first.type) === typeKey(second.type);
  return Boolean(areAlike) && (node === value.then || node === value.else);
}

/** `std::unique_lock lock(mutex, std::defer_lock)` */
const isDeferred = ({ routine, node }: Event): boolean =>
  nodesOf(routine.head.code, "name").some((each) => each.name === "defer_lock" && contains(node, each));

/** Whether an event needs the object to be alive. Library code that only keeps its address does not. */
export function needsObject(event: Event): event is EventOf<"access"> {
  if (!touches(event) || isWrappedInRef(event.node) || isOnlyPicked(event)) return false;
  const { routine, type, node } = event;
  if (event.mode === "write") return true;
  const isArray = type.kind === "external" && type.name === "std::array";
  // Reading an element is an event of its own.
  if (isArray && indexingOf(event)) return false;
  const call = routine.events.slice(routine.events.indexOf(event)).find((next) => next.kind === "call");
  if (!call?.external || !contains(call.node, node)) return true;
  if (KEEPS_REFERENCE.test(call.name)) return false;
  if (/_lock$/.test(call.name)) return !isDeferred(call);
  return !(isArray && (ARRAY_GEOMETRY.test(call.name) || call.name === "std::span"));
}
