/** Which routines are worth evaluating in search of the start of a thread. */
import { append, unique } from "../../core/collections.js";
import type { Expression, Name, Node, TypeSyntax } from "../../frontend/facts/code.js";
import { type Code, nodesOf } from "../../frontend/facts/walk.js";
import { probeValue } from "../evaluate/probe.js";
import type { Routine } from "../evaluate/routine.js";
import type { SourceFile } from "../files/source-file.js";
import { roleOf } from "../library/library-types.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { survey } from "../reuse/question.js";
import type { ClassSymbol } from "../symbols/symbols.js";
import type { Type } from "../symbols/type.js";

const THREAD_TYPES = ["thread", "jthread"];
const STARTERS = ["async", "pthread_create", "CreateThread", "_beginthreadex", "QtConcurrent"];

function namesAny(type: TypeSyntax, names: readonly string[]): boolean {
  if ("to" in type) return namesAny(type.to, names);
  if (type.kind !== "named") return false;
  return names.includes(type.name.name) || (type.name.args?.some((argument) => namesAny(argument, names)) ?? false);
}

/** The thread types and their aliases. With `variable`, the threads and pools of them too. */
function namesForThreads({ files }: LifetimeModel, kind: "alias" | "variable", types: string[]): string[] {
  const names = new Set(types);
  for (const { facts } of files)
    for (const fact of facts.declarations) if (fact.kind === kind && namesAny(fact.type, types)) names.add(fact.name);
  return [...names];
}

const threadTypes = survey(
  "thread types",
  (program: LifetimeModel) => () => namesForThreads(program, "alias", THREAD_TYPES),
);

/** By path: a file's identifiers of which a body that starts a thread has one. */
const threadWordsIn = survey("thread words in a file", (program: LifetimeModel) => {
  const byPath = new Map<string, string[]>();
  for (const word of [...namesForThreads(program, "variable", threadTypes(program)), ...STARTERS])
    for (const { path } of program.mentions.filesWithString(word)) append(byPath, path, word);
  return (path) => byPath.get(path) ?? [];
});

/** A thread, a pool of them, or a class that derives from either. */
function mayHoldThreads(program: LifetimeModel, type: Type, seen = new Set<ClassSymbol>()): boolean {
  if ("to" in type) return mayHoldThreads(program, type.to, seen);
  if (type.kind === "external")
    return roleOf(type) === "thread" || type.args.some((each) => mayHoldThreads(program, each, seen));
  if (type.kind !== "class" || seen.has(type.symbol)) return false;
  seen.add(type.symbol);
  return program.types.basesOf(type).some((base) => mayHoldThreads(program, base, seen));
}

const isStarter = ({ name, qualifier }: Name): boolean =>
  STARTERS.includes(name) || (qualifier !== undefined && isStarter(qualifier));

/** It spells the making of a thread, or calls a starter. */
function mayMakeThread(program: LifetimeModel, { head }: Routine, code: Code[]): boolean {
  if (nodesOf(code, "alias").length > 0) return true;
  const names = threadTypes(program);
  const makes = (type: TypeSyntax, { end }: Node): boolean =>
    namesAny(type, names) &&
    (nodesOf(code, "using").length > 0 ||
      mayHoldThreads(program, program.types.resolve(type, { ...head.site, offset: end })));
  const isMaker = (callee: Name & Node): boolean =>
    isStarter(callee) ||
    [{ kind: "named", name: callee } as const, ...(callee.args ?? [])].some((type) => makes(type, callee));
  return (
    nodesOf(code, "declaration").some(({ variables }) =>
      variables.some((each) => each.initializer && makes(each.type, each)),
    ) ||
    [...nodesOf(code, "new"), ...nodesOf(code, "construct")].some((node) => makes(node.type, node)) ||
    nodesOf(code, "call").some(({ callee }) => callee.kind === "name" && isMaker(callee))
  );
}

/** The containers in which some code builds an element. */
const filledIn = (code: Code[]): Expression[] =>
  nodesOf(code, "member").flatMap(({ object, member }) => (member.name.includes("emplace") ? object : []));

function mayStartThread(program: LifetimeModel, routine: Routine): boolean {
  if (routine.kind !== "function") return true;
  const code = routine.head.peekAtCode();
  if (mayMakeThread(program, routine, code)) return true;
  return (
    filledIn(code).length > 0 &&
    filledIn(routine.head.code).some((pool) => mayHoldThreads(program, probeValue(program, routine, pool).type))
  );
}

export function threadStartersIn(program: LifetimeModel, file: SourceFile): Routine[] {
  const routines = unique(threadWordsIn(program, file.path).flatMap((word) => program.usage.routinesIn(file, word)));
  return routines.filter((routine) => mayStartThread(program, routine));
}
