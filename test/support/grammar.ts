import fc from "fast-check";
import { Filling, shellWith } from "../../src/frontend/syntax/filling.js";
import { shapeOf } from "../../src/frontend/syntax/shapes.js";

/** What tree-sitter makes of some tokens, with nothing taken out of them. */
export function grammarsTree(tokens, setting = "arguments") {
  const shape = shapeOf(tokens, setting);
  const nodes = [];
  const fits = shape && new Filling(shape, shellWith(tokens), { parseBody() {} }, 0).fill(nodes);
  return fits && nodes.length === 1 ? nodes[0] : undefined;
}

export const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(" "));

/** Packing makes a false flag absent. */
export const withoutFalse = (value) =>
  JSON.parse(JSON.stringify(value, (_, each) => (each === false ? undefined : each)));
