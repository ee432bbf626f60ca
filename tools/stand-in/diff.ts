import type { Git } from "./git.js";

export interface ChangedFile {
  sha: string;
  filename: string;
  previous_filename?: string;
  status: "added" | "removed" | "modified" | "renamed";
  additions: number;
  deletions: number;
  changes: number;
  /** Absent for a binary, merely renamed or big file. */
  patch?: string;
}

export interface Hunk {
  LEFT: { start: number; count: number };
  RIGHT: { start: number; count: number };
}

const STATUS: Record<string, ChangedFile["status"]> = { A: "added", D: "removed", R: "renamed" };

export function changedFiles(git: Git, base: string, head: string, maxPatchBytes: number): ChangedFile[] {
  const fields = git.text("diff-tree", "-r", "-M", "-z", base, head).split("\0").slice(0, -1).reverse();
  const sections = git
    .text("diff-tree", "-r", "-M", "-p", base, head)
    .split(/^diff --git .*\n/m)
    .slice(1)
    .reverse();
  const files: ChangedFile[] = [];
  while (fields.length > 0) {
    const [, , before = "", after = "", [letter = ""] = ""] = (fields.pop() ?? "").split(" ");
    const previous = letter === "R" ? fields.pop() : undefined;
    // A change of type prints as a removal and then an addition.
    if (letter === "T") sections.pop();
    const patch = /^@@ [^]*/m.exec(sections.pop() ?? "")?.[0].replace(/\n$/, "");
    const additions = patch?.match(/^\+/gm)?.length ?? 0;
    const deletions = patch?.match(/^-/gm)?.length ?? 0;
    files.push({
      sha: letter === "D" ? before : after,
      filename: fields.pop() ?? "",
      ...(previous !== undefined && { previous_filename: previous }),
      status: STATUS[letter] ?? "modified",
      additions,
      deletions,
      changes: additions + deletions,
      ...(patch !== undefined && Buffer.byteLength(patch) <= maxPatchBytes && { patch }),
    });
  }
  return files;
}

export function hunksOf(patch: string): Hunk[] {
  return [...patch.matchAll(/^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm)].map((match) => ({
    LEFT: { start: Number(match[1]), count: Number(match[2] ?? 1) },
    RIGHT: { start: Number(match[3]), count: Number(match[4] ?? 1) },
  }));
}

/** Where a line stands in a later commit, or null when it was changed. */
export function followLine(git: Git, path: string, line: number, from: string, to: string): number | null {
  let shift = 0;
  for (const { LEFT, RIGHT } of hunksOf(git.text("diff-tree", "-r", "-U0", from, to, "--", path))) {
    if (line >= LEFT.start && line < LEFT.start + LEFT.count) return null;
    if (line > LEFT.start) shift += RIGHT.count - LEFT.count;
  }
  return line + shift;
}
