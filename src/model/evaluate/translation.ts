import { type Call, extend, type Local, type Place, pointee, type Value } from "./event.js";

/** What a routine's `this` and parameters stand for at one call. */
export type Bound = ReadonlyMap<Local | "this", Omit<Value, "type">>;

export function bindingsOfCall({ callee, receiver, args }: Call): Bound {
  const bound = new Map<Local | "this", Value>();
  if (receiver) bound.set("this", receiver);
  callee?.behaviour.parameters.forEach((parameter, index) => {
    if (args[index]) bound.set(parameter, args[index]);
  });
  return bound;
}

/** A callee's place in its caller's terms. Undefined when it is the callee's own, or not known. */
export function translate(place: Place | undefined, bound: Bound): Place | undefined {
  if (!place) return undefined;
  const { root, path } = place;
  if (root !== "this" && root.storage !== "automatic") return place;
  const actual = root === "this" || root.kind === "local" ? bound.get(root) : undefined;
  if (!actual) return undefined;
  if (path[0] === "*") return extend(pointee(actual), ...path.slice(1));
  const isSameObject = root === "this" || (root.kind === "local" && root.type.kind === "reference");
  return isSameObject ? extend(actual.place, ...path) : undefined;
}
