import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FileReader } from "../../src/analysis/file-reader.js";
import { gather } from "../../src/analysis/gather.js";
import { loadProgram } from "../../src/analysis/load-program.js";
import { isBuildFile } from "../../src/core/paths.js";
import type { Program } from "../../src/model/program.js";
import { FolderSnapshot } from "../../src/snapshot/folder.js";
import { bytesOf } from "../../src/snapshot/snapshot.js";
import { KEYWORDS } from "../../src/frontend/syntax/keywords.js";
import { knownMacros } from "../../src/frontend/syntax/known-macros.js";

/** The repository's namespaces and macros, and its other names that have a capital, which the library's do not. */
function ownNames(program: Program): Set<string> {
  const names = new Set<string>();
  for (const { fact } of program.entries()) {
    if (fact.kind === "namespace" || (fact.kind !== "using" && /[A-Z]/.test(fact.name))) names.add(fact.name);
  }
  for (const { scan } of program.files) {
    for (const directive of scan.directives) if (directive.kind === "define") names.add(directive.macro.name);
  }
  for (const kept of ["std", "testing", ...KEYWORDS, ...knownMacros("c++26").keys()]) names.delete(kept);
  return names;
}

/** Writes copies of a repository side by side, each with its own names, and so with its own blobs. */
export async function multiply(folder: string, target: string, copies: number): Promise<void> {
  const snapshot = new FolderSnapshot(folder);
  const reader = new FileReader(1);
  const { program } = await loadProgram(await gather(snapshot, reader), { macros: {} }, reader);
  const names = ownNames(program);
  for (let copy = 0; copy < copies; copy++) {
    for (const [path, blob] of snapshot.opened) {
      const text = Buffer.from(bytesOf(blob)).toString("latin1");
      const renamed = text.replace(/^\s*#\s*include.*|\b\w+/gm, (word) => (names.has(word) ? `${word}${copy}` : word));
      const file = join(target, `copy${copy}`, path);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, isBuildFile(path) ? text : `${renamed}\n// ${copy}\n`, "latin1");
    }
  }
}
