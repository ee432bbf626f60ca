import type { Edit, Fix } from "../core/finding.js";

/** Negative when `a` ends before `b` starts, and zero when they touch. */
const gap = (a: Edit, b: Edit): number => a.endLine - b.line || a.endColumn - b.column;
const isInsertion = (edit: Edit): boolean => gap(edit, edit) === 0;

const keyOf = ({ path, line, column, endLine, endColumn, text }: Edit): string =>
  JSON.stringify([path, line, column, endLine, endColumn, text]);

/** An insertion also collides with an edit that it only touches, since nothing says which of them goes first. */
function collide(a: Edit, b: Edit): boolean {
  const overlap = Math.min(gap(a, b), gap(b, a));
  return overlap > 0 || (overlap === 0 && (isInsertion(a) || isInsertion(b)));
}

/** Whole fixes that can be applied together. An edit that several of them share counts once. */
export class CombinedFixes {
  /** By path. */
  readonly edits = new Map<string, Edit[]>();
  private readonly keys = new Set<string>();

  /** Takes all of the fix and returns true, or takes none of it when it collides with an earlier one. */
  add(fix: Fix): boolean {
    const fresh = fix.edits.filter((edit) => !this.keys.has(keyOf(edit)));
    if (fresh.some((edit) => this.edits.get(edit.path)?.some((taken) => collide(edit, taken)))) return false;
    for (const edit of fresh) {
      this.keys.add(keyOf(edit));
      this.edits.set(edit.path, [...(this.edits.get(edit.path) ?? []), edit]);
    }
    return true;
  }
}
