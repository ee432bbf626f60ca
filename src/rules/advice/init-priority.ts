import type { SourceFile } from "../../model/files/source-file.js";
import { displayName, type Entry, qualifiedName } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import type { Problem, Rule } from "../rule.js";
import { lineFrom } from "../support/editing.js";
import { code, identityOf } from "../support/wording.js";

const CONSEQUENCE = "The order holds only on the toolchains that honour it, and no code says what depends on what.";

const ATTRIBUTE = /^(?:__attribute|\[\[)[^"]*?\b_*(init_priority|constructor)_*\b/;

export const initPriority: Rule = {
  id: "init-priority",
  family: "advice",
  severity: "note",
  summary: "The order of start-up rests on a compiler extension.",

  *check(program, file) {
    yield* pragmasIn(file);
    for (const entry of program.scopes.entriesOf(file)) yield* attributeOn(program, entry);
  },
};

function* attributeOn({ entities }: Program, entry: Entry): Generator<Problem> {
  const notes = "notes" in entry.fact ? entry.fact.notes : undefined;
  const attribute = notes?.map((note) => ATTRIBUTE.exec(note)?.[1]).find(Boolean);
  const declaration = attribute && entities.declarationOf(entry);
  if (!attribute || !declaration) return;
  const { symbol, location } = declaration;
  const name = code(displayName(symbol));
  yield {
    at: location,
    message: `The place of ${name} in the start-up order rests on the ${code(attribute)} attribute`,
    consequence: CONSEQUENCE,
    symbols: [symbol.kind === "variable" ? identityOf(symbol) : qualifiedName(symbol)],
    cause: symbol,
    trace: [{ at: location, note: `${code(attribute)} is an extension of GCC and Clang` }],
  };
}

function* pragmasIn(file: SourceFile): Generator<Problem> {
  for (const directive of file.scan.directives) {
    const segment = directive.kind === "other" ? /^pragma\s+init_seg\s*\(\s*([^),]*)/.exec(directive.text) : null;
    if (!segment) continue;
    const at = lineFrom(file, directive.offset);
    yield {
      at,
      message: `The place of this file's globals in the start-up order rests on ${code("#pragma init_seg")}`,
      consequence: CONSEQUENCE,
      symbols: ["init_seg", segment[1] ?? ""],
      trace: [{ at, note: "`init_seg` is an extension of Microsoft's compiler" }],
    };
  }
}
