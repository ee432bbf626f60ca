import type { Declaration } from "../../facts/facts.js";
import type { Directive } from "../../syntax/directive.js";
import type { Span } from "../../syntax/token.js";

/** The function bodies that can change while all that a file declares stays the same. They are in order, and apart. */
export function bodiesOf(declarations: readonly Declaration[], directives: readonly Directive[]): Span[] {
  const bodies: Span[] = [];
  let directive = 0;
  declarations.forEach((fact, index) => {
    if (fact.kind !== "function" || fact.bodyStart === undefined) return;
    const { bodyStart: start, end } = fact;
    if (start < Math.max(fact.nameSpan.end, bodies.at(-1)?.end ?? 0) || (declarations[index + 1]?.start ?? end) < end)
      return;
    while ((directives[directive]?.offset ?? Infinity) < start) directive++;
    if ((directives[directive]?.offset ?? end) >= end) bodies.push({ start, end });
  });
  return bodies;
}

/** The index of the first body that ends after an offset. */
export function firstBodyAfter(bodies: readonly Span[], offset: number): number {
  let [low, high] = [0, bodies.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((bodies[middle]?.end ?? 0) > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function textOutside(bodies: readonly Span[], text: string): string {
  const pieces = bodies.map(({ start }, index) => text.slice(bodies[index - 1]?.end ?? 0, start));
  return [...pieces, text.slice(bodies.at(-1)?.end ?? 0)].join("\0");
}
