import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { causeOf } from "../core/errors.js";
import { EditError } from "./apply.js";

export interface FileChange {
  /** Relative to the root, with `/`. */
  path: string;
  before: Uint8Array;
  after: Uint8Array;
}

/** Throws unless `path` is a writable file inside `root`, reached through no symbolic link, that still holds `before`. */
export function assertReplaceable(root: string, { path, before }: Omit<FileChange, "after">): void {
  try {
    const realRoot = fs.realpathSync(root);
    const file = join(realRoot, path);
    if (path.split(/[/\\]/).includes("..")) throw new Error("it is outside the folder");
    if (fs.realpathSync(file) !== file) throw new Error("it is behind a symbolic link");
    fs.accessSync(file, fs.constants.W_OK);
    if (!fs.readFileSync(file).equals(before)) throw new Error("it has changed since it was read");
  } catch (error) {
    throw new EditError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

/** Writes each file beside its original, and only then renames them all, so that a full disk changes nothing. */
export function replaceFiles(root: string, changes: readonly FileChange[]): void {
  const staged = changes.map((change) => {
    const file = join(root, change.path);
    return { change, file, temporary: join(dirname(file), `.staticwise-${randomUUID()}.tmp`) };
  });
  for (const change of changes) assertReplaceable(root, change);
  try {
    for (const { change, file, temporary } of staged) writeLike(fs.statSync(file), temporary, change);
    for (const { file, temporary } of staged) fs.renameSync(temporary, file);
  } finally {
    for (const { temporary } of staged) fs.rmSync(temporary, { force: true });
  }
}

function writeLike({ mode, uid, gid }: fs.Stats, file: string, { path, after }: FileChange): void {
  try {
    fs.writeFileSync(file, after, { flag: "wx", mode: 0o600, flush: true });
    // Root, as in a container over a mounted checkout, must not take the file from its owner.
    if (process.getuid?.() === 0) fs.chownSync(file, uid, gid);
    fs.chmodSync(file, mode);
  } catch (error) {
    throw new EditError(`cannot write ${path}: ${causeOf(error)}`);
  }
}
