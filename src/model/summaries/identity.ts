import { remembered } from "../../core/collections.js";

const numbers = new WeakMap<object, number>();
let count = 0;

/** Lets an object be a part of a key. The numbers follow the order of asking, so nothing may be sorted by them. */
export function identity(part: object | string | true | undefined): number | string | true {
  return typeof part === "object" ? remembered(numbers, part, () => count++) : (part ?? "");
}
