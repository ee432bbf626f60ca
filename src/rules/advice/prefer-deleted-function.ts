import { isAtLeast } from "../../core/standard.js";
import { replacementsOf } from "../../model/files/macro-texts.js";
import { type ClassSymbol, type FunctionDeclaration, qualifiedName } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import type { Rewrite, Rule } from "../rule.js";
import { insert } from "../support/editing.js";
import { code } from "../support/wording.js";

export const preferDeletedFunction: Rule = {
  id: "prefer-deleted-function",
  family: "advice",
  severity: "note",
  summary: "A copy operation is forbidden by leaving it private and undefined, where `= delete` says so.",

  *check(program, file) {
    if (!isAtLeast(file.standard, "c++11")) return;
    for (const owner of program.scopes.classesOf(file)) {
      const forbidden = forbiddenCopies(program, owner);
      for (const { fact, location, symbol } of forbidden) {
        // All the classes that use one macro are mended in that macro.
        const macro = fact.inMacro ? replacementsOf(program, /^\w*/.exec(file.textOf(fact))?.[0] ?? "") : undefined;
        if (fact.inMacro && macro?.length !== 1) continue;
        const operation = symbol.isConstructor ? "copy constructor" : "copy assignment";
        yield {
          at: location,
          message: `The ${operation} of ${code(owner.name)} is private and undefined, where ${code("= delete")} serves`,
          consequence: "A copy made in a member or a friend compiles, and fails only when the program is linked.",
          symbols: [qualifiedName(symbol)],
          cause: macro ?? owner,
          trace: [{ at: location, note: "this is declared, and defined nowhere" }],
          rewrite: () => markDeleted(forbidden),
        };
      }
    }
  },
};

function forbiddenCopies(program: Program, owner: ClassSymbol): FunctionDeclaration[] {
  const { classes, mentions, linkage } = program;
  const found = classes.functionsOf(owner).filter(({ fact, symbol }) => {
    const { name, access, body, qualifiers, notes, condition } = fact;
    if ((name !== owner.name && name !== "operator=") || access !== "private" || body !== undefined) return false;
    // An `#if` or a macro from outside may give newer compilers their `= delete`.
    if ((qualifiers ?? notes?.length) || condition?.tests.join() !== owner.entry.fact.condition?.tests.join())
      return false;
    return symbol.declarations.length === 1 && classes.transferOf(symbol) === "copy";
  });
  if (found.length === 0 || mentions.unreadFiles(owner.name).length > 0) return [];
  return linkage.isImplementedElsewhere(owner) ? [] : found;
}

function markDeleted(declarations: FunctionDeclaration[]): Rewrite | undefined {
  if (declarations.some(({ file, fact }) => fact.inMacro || file.text[fact.end - 1] !== ";")) return undefined;
  return {
    safety: "safe",
    title: `Add ${code("= delete")}`,
    changes: declarations.map(({ file, fact }) => insert(file, fact.end - 1, " = delete")),
  };
}
