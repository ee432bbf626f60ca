import { groupBy } from "../../core/collections.js";
import type { VariableFact } from "../../frontend/facts/facts.js";
import { spellEntries } from "../files/file-questions.js";
import type { SourceFile } from "../files/source-file.js";
import { memoized } from "../reuse/memo.js";
import { survey } from "../reuse/question.js";
import { isEntry } from "../symbols/scope-tree.js";
import type { Entry, VariableDeclaration, VariableSymbol } from "../symbols/symbols.js";
import type { NameModel } from "./name-model.js";

const declaresStatic = (entry: Entry): entry is Entry<VariableFact> =>
  isEntry(entry, "variable") && (entry.scope.kind !== "class" || entry.fact.specifiers.includes("static"));

const staticsNamed = survey(
  "statics",
  ({ files, scopes }: NameModel) => {
    const byName = groupBy(
      files.flatMap((file) => scopes.entriesOf(file).filter(declaresStatic)),
      ({ fact }) => fact.name,
    );
    return (name) => byName.get(name) ?? [];
  },
  spellEntries,
);

/** A file's declarations of variables at namespace scope and of static data members. */
export const variableDeclarationsIn = memoized(
  ({ scopes, entities }: NameModel, file: SourceFile): VariableDeclaration[] =>
    scopes
      .entriesOf(file)
      .filter(declaresStatic)
      .flatMap((entry) => entities.variableOf(entry) ?? []),
);

/** Those that the file is the first to declare. */
export function variablesOf(program: NameModel, file: SourceFile): VariableSymbol[] {
  return variableDeclarationsIn(program, file).flatMap((each) => (each === each.symbol.first ? each.symbol : []));
}

/** The declarations of this name, in any scope. */
export function variableDeclarationsNamed(program: NameModel, name: string): VariableDeclaration[] {
  return staticsNamed(program, name).flatMap((entry) => {
    entry.file.noteDeclaration(entry.fact);
    return program.entities.variableOf(entry) ?? [];
  });
}
