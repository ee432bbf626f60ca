import type { SourceFile } from "../../model/files/source-file.js";
import { variableDeclarationsIn } from "../../model/names/static-variables.js";
import type { Program } from "../../model/program.js";
import type { VariableDeclaration } from "../../model/symbols/symbols.js";
import { elementOf, isConst } from "../../model/symbols/type.js";
import type { Rewrite, Rule } from "../rule.js";
import { insert } from "../support/editing.js";
import { mayHaveOtherSpecifiers } from "../support/specifiers.js";
import { code, identityOf, nameOf } from "../support/wording.js";

export const mutableGlobal: Rule = {
  id: "mutable-global",
  family: "advice",
  severity: "note",
  summary: "A mutable variable with external linkage can be changed from anywhere in the program.",

  *check(program, file) {
    for (const definition of variableDeclarationsIn(program, file)) {
      const { symbol, location } = definition;
      if (definition !== symbol.definitions[0] || !isMutableGlobal(program, definition)) continue;
      const type = elementOf(program.types.ofDeclaration(definition));
      const remark = type.kind === "pointer" && type.to.const ? ": only what it points to is `const`" : "";
      yield {
        at: location,
        message: `${nameOf(symbol)} is a mutable global with external linkage${remark}`,
        consequence: "Any file can change it, so no function that reads it can be understood or tested alone.",
        symbols: [identityOf(symbol)],
        trace: [{ at: location, note: `${nameOf(symbol)} is neither ${code("const")} nor private to its file` }],
        rewrite: () => keepToItsFile(program, definition),
      };
    }
  },
};

/** A global that a macro defines, such as a command-line flag, has the form that its library asks for. */
function isMutableGlobal(program: Program, definition: VariableDeclaration): boolean {
  const { symbol, fact } = definition;
  if (symbol.parent.kind !== "namespace" || symbol.isInternal || symbol.has("constexpr") || fact.inMacro) return false;
  if (symbol.notes.some((note) => /^macro:|weak/.test(note))) return false;
  const type = program.types.ofDeclaration(definition);
  if (isConst(type) || ["unknown", "parameter", "reference", "function"].includes(elementOf(type).kind)) return false;
  return !mayHaveOtherSpecifiers(program, definition);
}

function keepToItsFile(program: Program, { file, fact, symbol }: VariableDeclaration): Rewrite | undefined {
  if (!file.isUnit || symbol.declarations.length > 1 || fact.sharesDeclaration || fact.templates) return undefined;
  if (symbol.has("extern") || file.textOf(fact.typeSpan).includes("{")) return undefined;
  // An `extern` in a block, or in code that was not read, is not among its declarations.
  const mayDeclareIt = ({ scan: { words } }: SourceFile): boolean =>
    words.includes(symbol.name) && words.includes("extern");
  if (program.includes.files.some((other) => other !== file && mayDeclareIt(other))) return undefined;
  if (program.mentions.unreadFiles(symbol.name).some((other) => other !== file)) return undefined;
  return {
    safety: "unsafe",
    title: `Make ${nameOf(symbol)} ${code("static")}: no other file names it`,
    changes: [insert(file, fact.start, "static ")],
  };
}
