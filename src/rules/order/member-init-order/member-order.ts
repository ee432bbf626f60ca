import { only } from "../../../core/collections.js";
import { withoutMove } from "../../../frontend/facts/expression-shapes.js";
import {
  constructorRoutines,
  initializersOf,
  type MemberUse,
  memberUses,
} from "../../../model/lifetime/member-uses.js";
import type { ClassSymbol, VariableDeclaration, VariableSymbol } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { needsObject } from "../../../model/lifetime/needs-object.js";
import { typeKey, withoutReference } from "../../../model/symbols/type.js";
import type { Change, Rewrite } from "../../rule.js";
import { endOfLine, hasDirectives, indentationAt, insert, replace, startOfLine } from "../../support/editing.js";
import { code } from "../../support/wording.js";

/** Where the later member is a plain copy of a parameter, that parameter has the value already. */
export function useParameter(
  { types }: Program,
  constructor: Routine,
  { used, user }: MemberUse,
  uses: MemberUse[],
): Rewrite | undefined {
  const { file } = constructor;
  const initializers = initializersOf(constructor);
  const own = initializers.find(({ target }) => target.name === used.name);
  const value = only(own?.args ?? []);
  const parameter = value && constructor.variableNamedBy(withoutMove(value));
  if (parameter?.kind !== "local" || !parameter.parameter || user === used) return undefined;
  if (typeKey(withoutReference(parameter.type)) !== typeKey(withoutReference(types.ofVariable(used)))) return undefined;
  const early = uses.filter((use) => use.used === used && (use.user?.location.start ?? -1) < used.location.start);
  const isPlainRead = ({ event }: MemberUse): boolean =>
    event.routine === constructor &&
    !event.node.inMacro &&
    /^(this->)?\w+$/.test(file.textOf(event.node)) &&
    event.mode === "read" &&
    event.place.path.length === 1;
  const others = initializers.filter((each) => each !== own);
  if (!early.every(isPlainRead) || others.some((each) => /\b(move|forward)\b/.test(file.textOf(each))))
    return undefined;
  return {
    safety: "safe",
    title: `Read the parameter ${code(parameter.name)} instead`,
    changes: early.map(({ event }) => replace(file.at(event.node), parameter.name)),
  };
}

/** Moves one of the two declarations past the other, if that puts no other use out of order. */
export function reorderMembers(program: Program, { user, used }: MemberUse): Rewrite | undefined {
  const owner = used.parent;
  if (!user || user === used || owner.kind !== "class") return undefined;
  const { file, fact } = used.first;
  if (user.first.file !== file || hasDirectives(file, { start: user.first.fact.start, end: fact.end }))
    return undefined;
  const fields = program.classes.fieldsOf(owner);
  const constructors = constructorRoutines(program, owner);
  const uses = constructors
    .flatMap((each) => memberUses(program, each, fields))
    .filter(({ event }) => needsObject(event));
  const isBroken = (order: VariableSymbol[], use: MemberUse): boolean =>
    use.user !== undefined && order.indexOf(use.used) >= order.indexOf(use.user);
  const mends = (order: VariableSymbol[]): boolean =>
    uses.every((use) => !isBroken(order, use) || (isBroken(fields, use) && use.used !== used));
  const moved = (field: VariableSymbol, to: VariableSymbol): VariableSymbol[] =>
    fields.filter((other) => other !== field).toSpliced(fields.indexOf(to), 0, field);

  const isUp = mends(moved(used, user)) && !namesSomethingBetween(owner, user.first, used.first);
  const [field, anchor] = isUp ? [used, user] : [user, used];
  const order = moved(field, anchor);
  const move = mends(order) && moveDeclaration(field.first, anchor.first, isUp);
  if (!move) return undefined;
  return {
    safety: "unsafe",
    title: `Declare ${code(used.name)} before ${code(user.name)}`,
    changes: [...move, ...constructors.flatMap((constructor) => sortInitializers(constructor, order))],
  };
}

/** A declaration cannot go above an alias or a constant that it names. */
function namesSomethingBetween(owner: ClassSymbol, from: VariableDeclaration, to: VariableDeclaration): boolean {
  const words = to.file.textOf({ start: to.fact.start, end: to.fact.declaratorSpan.end }).match(/\w+/g) ?? [];
  return words.some((word) =>
    owner.entries.get(word)?.some(({ fact }) => from.fact.start <= fact.start && fact.start < to.fact.start),
  );
}

/** The lines of a declaration that has them to itself, with the comment above it. */
function linesOf({ file, fact }: VariableDeclaration): { start: number; end: number } | undefined {
  let start = startOfLine(file, fact.start);
  const end = endOfLine(file, fact.end);
  const rest = file.text.slice(start, fact.start) + file.text.slice(fact.end, end);
  if (fact.inMacro || fact.sharesDeclaration || !/^\s*(\/\/.*)?\s*$/.test(rest)) return undefined;
  while (start > 0 && /^\s*\/\//.test(file.text.slice(startOfLine(file, start - 1), start)))
    start = startOfLine(file, start - 1);
  return { start, end };
}

function moveDeclaration(moved: VariableDeclaration, anchor: VariableDeclaration, isUp: boolean): Change[] | undefined {
  const { file, fact, scope } = moved;
  const [from, to] = [linesOf(moved), linesOf(anchor)];
  if (!from || !to || scope.kind !== "class") return undefined;
  const existing = /^[ \t]*(?=(public|protected|private)\s*:)/m.exec(file.textOf(scope.entry.fact))?.[0];
  const label = (access = "public"): string =>
    fact.access === anchor.fact.access ? "" : `${existing ?? indentationAt(file, scope.entry.fact.start)}${access}:\n`;
  return [
    replace(file.at(from), ""),
    insert(file, isUp ? to.start : to.end, label(fact.access) + file.textOf(from) + label(anchor.fact.access)),
  ];
}

/** Keeps a list in the order of the declarations, as -Wreorder asks. */
function sortInitializers(constructor: Routine, order: VariableSymbol[]): Change[] {
  const { file } = constructor;
  const rank = (name: string): number => order.findIndex((field) => field.name === name);
  const written = initializersOf(constructor).filter(({ target }) => rank(target.name) >= 0);
  const whole = { start: written[0]?.start ?? 0, end: written.at(-1)?.end ?? 0 };
  if (written.some(({ inMacro }) => inMacro) || hasDirectives(file, whole)) return [];
  const sorted = written.toSorted((left, right) => rank(left.target.name) - rank(right.target.name));
  return written.flatMap((slot, index) => {
    const wanted = sorted[index];
    return wanted && wanted !== slot ? [replace(file.at(slot), file.textOf(wanted))] : [];
  });
}
