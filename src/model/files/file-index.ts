import { survey } from "../reuse/question.js";
import type { FileModel } from "./file-model.js";
import { spellFiles } from "./file-questions.js";
import type { SourceFile } from "./source-file.js";

/** Surveys that find the files under a key, in path order. */

type FileIndex<Model> = (program: Model, key: string) => readonly SourceFile[];

/** Looks at little of a key, since a million are filed for each thousand that are sought. */
function hashOf(key: string): number {
  const last = key.length - 1;
  if (last < 0) return 0;
  let hash = last * 31 + key.charCodeAt(0);
  hash = hash * 31 + key.charCodeAt(last);
  hash = hash * 31 + key.charCodeAt(last >> 1);
  hash = hash * 31 + key.charCodeAt(last - (last >> 2));
  return Math.imul(hash + key.charCodeAt(last >> 2) * 0x1000003, 0x9e3779b1);
}

/** A hash table in flat arrays, which fills several times as fast as a `Map` of lists. */
function finderIn(files: readonly SourceFile[], keysByFile: (readonly string[])[]): (key: string) => SourceFile[] {
  const count = keysByFile.reduce((sum, keys) => sum + keys.length, 0);
  const shift = Math.min(Math.clz32(count >> 2), 31);
  const latest = new Int32Array(2 ** (32 - shift));
  // Three numbers an entry: the entry before it under the same hash, its file, and its place among the file's keys.
  const entries = new Int32Array((count + 1) * 3);
  let entry = 0;
  keysByFile.forEach((keys, file) => {
    for (let place = 0; place < keys.length; place++) {
      const slot = hashOf(keys[place] ?? "") >>> shift;
      entry += 3;
      entries[entry] = latest[slot] ?? 0;
      entries[entry + 1] = file;
      entries[entry + 2] = place;
      latest[slot] = entry;
    }
  });
  return (key) => {
    const found: SourceFile[] = [];
    for (let at = latest[hashOf(key) >>> shift] ?? 0; at !== 0; at = entries[at] ?? 0) {
      const index = entries[at + 1] ?? 0;
      const file = files[index];
      if (file && file !== found.at(-1) && keysByFile[index]?.[entries[at + 2] ?? 0] === key) found.push(file);
    }
    return found.reverse();
  };
}

export function fileIndex<Model extends FileModel>(
  name: string,
  keysOf: (program: Model, file: SourceFile) => readonly string[],
): FileIndex<Model> {
  const prepare = (program: Model): ((key: string) => SourceFile[]) => {
    const { files } = program.includes;
    return finderIn(
      files,
      files.map((file) => keysOf(program, file)),
    );
  };
  return survey(name, prepare, spellFiles);
}

/** One whose keys take evaluating. Those of a file are kept from revision to revision, as verdicts are. */
export function costlyFileIndex<Model extends FileModel>(
  name: string,
  keysOf: (program: Model, file: SourceFile) => string[],
): FileIndex<Model> {
  return fileIndex(name, (program: Model, file) =>
    program.ledger.recall(name, file, () => [...new Set(keysOf(program, file))]),
  );
}
