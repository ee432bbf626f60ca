import { crc32 } from "node:zlib";
import { firstWhere } from "../../core/collections.js";
import { spellName } from "../../frontend/facts/code.js";
import type { Declaration } from "../../frontend/facts/facts.js";
import type { Directive } from "../../frontend/syntax/directive.js";
import type { Span } from "../../frontend/syntax/token.js";

/** A declaration at namespace scope with all that is in it, or several whose text overlaps. Each can change alone. */
export interface Part extends Span {
  /** Stays the same when other parts come and go. */
  key: string;
  /** The indexes of its declarations. */
  indexes: number[];
  /** The function bodies that can change while all that it declares stays the same. In order, with no overlap. */
  bodies: Span[];
}

/** A function's body, unless it holds a directive or a declaration that other code can see. */
function bodyOf(fact: Declaration, next: Declaration | undefined, directives: readonly Directive[]): Span | undefined {
  if (fact.kind !== "function" || fact.bodyStart === undefined) return undefined;
  const { bodyStart: start, end } = fact;
  const directive = directives[firstWhere(directives, ({ offset }) => offset >= start)];
  const holdsMore = Math.min(next?.start ?? end, directive?.offset ?? end) < end;
  return start < fact.nameSpan.end || holdsMore ? undefined : { start, end };
}

/** The parts of a file, in source order and with no overlap. */
export function partsOf(declarations: readonly Declaration[], directives: readonly Directive[]): Part[] {
  const parts: Part[] = [];
  const namesakes = new Map<string, number>();
  declarations.forEach((fact, index) => {
    if (fact.kind === "namespace") return;
    const start = Math.min(fact.start, ("templateStart" in fact ? fact.templateStart : undefined) ?? Infinity);
    let part = parts.at(-1);
    if (!part || start >= part.end) {
      const hash = crc32(fact.kind + spellName(fact.kind === "using" ? fact.target : fact)).toString(36);
      const count = namesakes.get(hash) ?? 0;
      namesakes.set(hash, count + 1);
      parts.push((part = { key: `${hash}.${count}`, start, end: fact.end, indexes: [], bodies: [] }));
    }
    // A macro's arguments can be declared out of order.
    for (let before; (before = parts.at(-2)) && start < before.end; part = before) {
      [before.end, before.indexes, before.bodies] = [part.end, [...before.indexes, ...part.indexes], []];
      parts.pop();
    }
    [part.start, part.end] = [Math.min(part.start, start), Math.max(part.end, fact.end)];
    part.indexes.push(index);
    const body = bodyOf(fact, declarations[index + 1], directives);
    if (body && body.start >= (part.bodies.at(-1)?.end ?? 0)) part.bodies.push(body);
  });
  return parts;
}

export const firstAfter = (spans: readonly Span[], offset: number): number =>
  firstWhere(spans, ({ end }) => end > offset);

/** The text of a span, without some spans inside it. */
export function textOutside(holes: readonly Span[], text: string, { start, end }: Span): string {
  const pieces = holes.map((hole, index) => text.slice(holes[index - 1]?.end ?? start, hole.start));
  return [...pieces, text.slice(holes.at(-1)?.end ?? start, end)].join("\0");
}
