// Shows what the frontend fails to parse in real code, commonest kind first: npx tsx tools/corpus/unread.ts FOLDER...
// A kind is the tokens around the grammar's first error, with every name spelled `a`. Macros are already expanded.
import { basename, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import Cpp from "tree-sitter-cpp";
import Parser from "tree-sitter-runtime";
import { FileReader } from "../../src/analysis/file-reader.js";
import { gather } from "../../src/analysis/gather.js";
import { loadProgram } from "../../src/analysis/load-program.js";
import { remembered } from "../../src/core/collections.js";
import { Omissions } from "../../src/frontend/syntax/omissions.js";
import { parse } from "../../src/frontend/syntax/parser.js";
import { LineIndex } from "../../src/frontend/syntax/positions.js";
import { show, textOf } from "../../src/frontend/syntax/showing.js";
import type { Token } from "../../src/frontend/syntax/token.js";
import { FolderSnapshot } from "../../src/snapshot/folder.js";

const folders = process.argv.slice(2);
if (folders.length === 0) {
  console.error("usage: npx tsx tools/corpus/unread.ts FOLDER...");
  process.exit(2);
}

interface GrammarNode {
  type: string;
  hasError: boolean;
  startIndex: number;
  children: GrammarNode[];
}

const parser = new Parser();
parser.setLanguage({ language: Cpp.language });

function kindOf(tokens: readonly Token[]): string {
  const text = textOf(show(tokens, false));
  let node = parser.parse(text, undefined, { bufferSize: text.length + 1 }).rootNode as unknown as GrammarNode;
  if (!node.hasError) return "valid only in another place, or past a limit";
  for (let inner; node.type !== "ERROR" && (inner = node.children.find(({ hasError }) => hasError));) node = inner;
  const index = text.slice(0, node.startIndex).split(" ").length - 1;
  return textOf(show(tokens, false).slice(Math.max(0, index - 1), index + 3));
}

const kinds = new Map<string, { files: Set<string>; example: string }>();
const rows = [];
for (const folder of folders) {
  const name = basename(resolve(folder));
  const reader = new FileReader(1, null);
  const { program } = await loadProgram(await gather(new FolderSnapshot(folder), reader), { macros: {} }, reader);
  const partlyParsed = program.files.filter(({ facts }) => facts.partlyParsed);
  for (const file of partlyParsed) {
    const omissions = new Omissions();
    Array.from(parse(file.text, file.macros, omissions));
    const lines = new LineIndex(file.text);
    for (const tokens of omissions.failures) {
      const code = tokens.map(({ text }) => text).join(" ");
      const place = `${name}/${file.path}:${lines.positionOf(tokens[0]?.start ?? 0).line}`;
      const example = `${place}\n      ${code.replace(/\s+/g, " ").slice(0, 150)}`;
      remembered(kinds, kindOf(tokens), () => ({ files: new Set<string>(), example })).files.add(
        `${name}/${file.path}`,
      );
    }
    // Tree-sitter frees its trees only when the event loop turns.
    await setImmediate();
  }
  const percent = Number(((100 * partlyParsed.length) / (program.files.length || 1)).toFixed(1));
  rows.push({ name, files: program.files.length, partlyParsed: partlyParsed.length, percent });
}
for (const [kind, { files, example }] of [...kinds].sort(([, left], [, right]) => right.files.size - left.files.size))
  console.log(`${String(files.size).padStart(4)}  ${kind}    ${example}`);
console.table(rows);
