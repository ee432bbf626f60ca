import { groupBy, remembered } from "../../core/collections.js";
import type { FunctionFact, VariableFact } from "../../frontend/facts/facts.js";
import { spellEntries } from "../files/file-questions.js";
import { survey } from "../reuse/question.js";
import type { Entry } from "../symbols/symbols.js";
import type { NameModel } from "./name-model.js";
import { aliasedNames } from "./type-aliases.js";

/** Declarations such as `int A::x;`, found by their names alone. */

type Qualified = Entry<VariableFact | FunctionFact>;

/** Stands for a qualifier that may mean a scope of another name: an alias, or an inline namespace. */
const ANY_OWNER = "*";
const NONE: Qualified[] = [];

export const allQualified = survey(
  "qualified",
  ({ scopes }: NameModel) =>
    (name) =>
      scopes.qualifiedValues.get(name) ?? NONE,
  spellEntries,
);

const byOwnerAndName = survey(
  "qualified by",
  (program: NameModel) => {
    const owners = new Set(program.classSymbols.map(({ name }) => name));
    for (const name of owners) if (aliasedNames(program, name).length > 0) owners.delete(name);
    const ownerOf = ({ fact: { qualifier } }: Qualified): string =>
      qualifier && owners.has(qualifier.name) ? qualifier.name : ANY_OWNER;
    const groups = new Map<Qualified[], Map<string, Qualified[]>>();
    return (key) => {
      const split = key.indexOf("\0");
      const all = program.scopes.qualifiedValues.get(key.slice(split + 1));
      if (!all) return NONE;
      const owner = key.slice(0, split);
      const byOwner = remembered(groups, all, () => groupBy(all, ownerOf));
      const [own = NONE, loose] = [byOwner.get(owner), byOwner.get(ANY_OWNER)];
      return loose
        ? [...own, ...loose].sort((a, b) => a.file.index - b.file.index || a.fact.start - b.fact.start)
        : own;
    };
  },
  spellEntries,
);

/** Each `X::name` whose `X` may be the scope called `owner`. */
export const qualifiedAs = (program: NameModel, owner: string, name: string): Qualified[] =>
  byOwnerAndName(program, `${owner}\0${name}`);
