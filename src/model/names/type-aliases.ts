import { append } from "../../core/collections.js";
import { survey } from "../reuse/question.js";
import type { NameModel } from "./name-model.js";

/** Aliases of named types, by the last parts of their names. Nothing is looked up, so namesakes merge. */

function pairsOf({ files }: NameModel): { targets: Map<string, string[]>; aliases: Map<string, string[]> } {
  const [targets, aliases] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const { facts } of files) {
    for (const fact of facts.declarations) {
      if (fact.kind !== "alias" || fact.type.kind !== "named") continue;
      append(targets, fact.name, fact.type.name.name);
      append(aliases, fact.type.name.name, fact.name);
    }
  }
  return { targets, aliases };
}

/** What the aliases of this name stand for. */
export const aliasedNames = survey(
  "aliased names",
  (program: NameModel) => (name) => program.own(pairsOf).targets.get(name) ?? [],
);

/** The aliases that stand for this name. */
export const aliasesFor = survey(
  "aliases",
  (program: NameModel) => (name) => program.own(pairsOf).aliases.get(name) ?? [],
);
