// The yardstick: tree-sitter alone, on one thread, over the C++ files of a folder.
import { readdirSync, readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import Cpp from "tree-sitter-cpp";
import Parser from "tree-sitter-runtime";
import { kindOfPath } from "../../dist/core/paths.js";

const parser = new Parser();
parser.setLanguage(Cpp);
for (const path of readdirSync(".", { recursive: true })) {
  if (!["source", "header"].includes(kindOfPath(path))) continue;
  parser.parse(readFileSync(path, "utf8"));
  // Trees are freed only when the event loop turns.
  await setImmediate();
}
