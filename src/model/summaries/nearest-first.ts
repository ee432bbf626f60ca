/**
 * Goes through a graph from one node, the nearest nodes first and each key once. It serves a question that one short
 * chain settles, where a summary would have to visit every caller. It remembers nothing, so its answer does not depend
 * on what was asked before.
 */
export function* nearestFirst<Node>(
  start: Node,
  nextTo: (node: Node) => Iterable<Node>,
  keyOf: (node: Node) => unknown,
): Generator<Node> {
  const open = new Map([[keyOf(start), start]]);
  yield start;
  for (const node of open.values()) {
    for (const next of nextTo(node)) {
      yield next;
      if (!open.has(keyOf(next))) open.set(keyOf(next), next);
    }
  }
}
