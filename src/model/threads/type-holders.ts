import { append, unique } from "../../core/collections.js";
import { type Declaration, typeNamesOf } from "../../frontend/facts/facts.js";
import { survey } from "../reuse/question.js";
import type { UsageModel } from "../usage/usage-model.js";

/** The names by which code can come to make an object of a class. They go by spelling, so there are too many. */
interface Names {
  /** Its own, and those of its aliases and derived classes. */
  types: string[];
  /** The variables of any of those types. */
  variables: string[];
  /** The variables that hold one as a template argument, and the classes that have one as a member. */
  containers: string[];
  /** An `#if` decides whether some alias means this class. */
  isOneChoice: boolean;
}

function finderOfNames({ files }: UsageModel): (className: string) => Names {
  const builtOn = new Map<string, { fact: Declaration & { name: string }; parent?: Declaration }[]>();
  for (const { declarations } of files.map(({ facts }) => facts))
    for (const fact of declarations.filter((each) => each.kind !== "using"))
      for (const name of typeNamesOf(fact)) append(builtOn, name, { fact, parent: declarations[fact.parent ?? -1] });
  return (className) => {
    const types = new Set([className]);
    for (const type of types)
      for (const { fact } of builtOn.get(type) ?? []) if (fact.kind !== "variable") types.add(fact.name);
    const uses = [...types].flatMap((type) => builtOn.get(type) ?? []);
    const containers = uses.flatMap(({ fact, parent }) => {
      if (fact.kind !== "variable" || fact.type.kind !== "named") return [];
      return fact.type.name.args ? fact.name : parent?.kind === "class" ? parent.name : [];
    });
    const variables = uses.flatMap(({ fact }) => (fact.kind === "variable" ? fact.name : []));
    const isOneChoice = uses.some(({ fact }) => fact.kind === "alias" && fact.condition !== undefined);
    return { isOneChoice, types: [...types], variables: unique(variables), containers: unique(containers) };
  };
}

export const namesHolding = survey("names that hold a type", finderOfNames, JSON.stringify);
