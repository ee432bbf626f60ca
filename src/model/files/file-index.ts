import { append } from "../../core/collections.js";
import { survey } from "../reuse/question.js";
import type { FileModel } from "./file-model.js";
import { spellFiles } from "./file-questions.js";
import type { SourceFile } from "./source-file.js";

/** Finds the files that are filed under a key, in path order. */
type FileIndex<Model> = (program: Model, key: string) => readonly SourceFile[];

export function fileIndex<Model extends FileModel>(
  name: string,
  keysOf: (program: Model, file: SourceFile) => readonly string[],
): FileIndex<Model> {
  const prepare = (program: Model): ((key: string) => SourceFile[]) => {
    const byKey = new Map<string, SourceFile[]>();
    for (const file of program.includes.files)
      for (const key of new Set(keysOf(program, file))) append(byKey, key, file);
    return (key) => byKey.get(key) ?? [];
  };
  return survey(name, prepare, spellFiles);
}

/** For keys that take evaluating code. The ledger keeps each file's keys until something that they rest on changes. */
export function costlyFileIndex<Model extends FileModel>(
  name: string,
  keysOf: (program: Model, file: SourceFile) => string[],
): FileIndex<Model> {
  return fileIndex(name, (program: Model, file) =>
    program.ledger.recall(name, file, () => [...new Set(keysOf(program, file))]),
  );
}
