import { groupBy, only, remembered, unique } from "../../core/collections.js";
import type { Expression, ExpressionOf } from "../../frontend/facts/code.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import type { SourceFile } from "../../model/files/source-file.js";
import { contentOf, isPointerLike } from "../../model/library/library-types.js";
import { isInTemplate } from "../../model/symbols/site.js";
import {
  type ClassSymbol,
  displayName,
  type FunctionSymbol,
  qualifiedName,
  type VariableSymbol,
} from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { UNKNOWN, withoutReference } from "../../model/symbols/type.js";
import { wordSet } from "../../frontend/syntax/keywords.js";
import type { Rewrite, Rule } from "../rule.js";
import { replace } from "../support/editing.js";
import { code, identityOf } from "../support/wording.js";

/** `object.member`, where the member is static. */
interface Detour {
  routine: Routine;
  node: ExpressionOf<"member">;
  owner: ClassSymbol;
  member: VariableSymbol | FunctionSymbol;
}

export const staticViaInstance: Rule = {
  id: "static-via-instance",
  family: "advice",
  severity: "note",
  summary: "A static member is reached through an object, as if it belonged to that object.",

  *checkAll(program) {
    const detours = [...membersByName(program)].flatMap(([name, namesakes]) => detoursTo(program, name, namesakes));
    for (const group of groupBy(detours, ({ member }) => member).values()) {
      for (const { routine, node, member } of group) {
        const name = code(displayName(member));
        yield {
          at: routine.file.at(node),
          message: `The static member ${name} is reached through an object`,
          consequence: "It reads as if it concerned that object alone, which plays no part in it.",
          symbols: [qualifiedName(member), identityOf(routine)],
          cause: member,
          trace: [{ at: member.first.location, note: `${name} is static` }],
          rewrite: () => nameTheClass(program, group),
        };
      }
    }
  },
};

const LIBRARY_MEMBERS = wordSet(
  "size length empty begin end data get find count clear insert erase reset first second",
);

interface Namesakes {
  /** The classes that have a static member of the name. */
  owners: ClassSymbol[];
  /** Other classes have one that is not static, so most uses of the name are of no interest. */
  isCommon: boolean;
}

function membersByName({ classSymbols }: Program): Map<string, Namesakes> {
  const members = new Map<string, Namesakes>();
  for (const symbol of classSymbols) {
    for (const { fact } of symbol.members) {
      if (!("specifiers" in fact)) continue;
      const namesakes = remembered(members, fact.name, () => ({
        owners: [],
        isCommon: LIBRARY_MEMBERS.has(fact.name),
      }));
      if (fact.specifiers.includes("static")) namesakes.owners.push(symbol);
      else namesakes.isCommon = true;
    }
  }
  return members;
}

/** Whether an object of this name is declared with one of the classes: in the routine's text, or outside it. */
function mayBeOneOf(program: Program, routine: Routine, text: string, object: string, owners: ClassSymbol[]): boolean {
  const classes = unique(owners.map(({ name }) => name.replace(/\W/g, ""))).join("|");
  const declared = String.raw`\b(?:${classes})[\s>*&]+${object}\b|\b${object}\s*=[^;]{0,40}\b(?:${classes})\b`;
  if (new RegExp(declared).test(text)) return true;
  const variable = only(program.lookup.find({ name: object }, routine.head.site).symbols);
  const given = variable?.kind === "variable" ? withoutReference(program.types.ofVariable(variable)) : UNKNOWN;
  const type = isPointerLike(given) ? contentOf(given) : given;
  return type.kind === "class" && owners.some((owner) => program.classes.derivesFrom(type, owner));
}

function detoursTo(program: Program, name: string, { owners, isCommon }: Namesakes): Detour[] {
  const { usage, includes, lookup } = program;
  if (owners.length === 0 || /\W/.test(name)) return [];
  // The text rules out most routines, at far less cost than evaluating them.
  const access = new RegExp(String.raw`(?:\.|->)\s*${name}\b`, "g");
  const seesOne = (file: SourceFile): boolean => owners.some(({ entry }) => includes.closureOf(file).has(entry.file));
  const mayHoldOne = (routine: Routine): boolean => {
    const { definition, site } = routine.head;
    // In a template, the member may be static for one argument and not for the next.
    if (site.bindings.size > 0) return false;
    if (!definition) return true;
    const text = routine.file.textOf(definition.fact);
    const objects = [...text.matchAll(access)].map(
      ({ index }) => /\w*$/.exec(text.slice(Math.max(0, index - 60), index))?.[0],
    );
    return unique(objects).some(
      (object) => !isCommon || (object && mayBeOneOf(program, routine, text, object, owners)),
    );
  };
  return usage
    .routinesMentioning(name, seesOne)
    .filter(mayHoldOne)
    .flatMap((routine) => {
      return nodesOf(routine.head.code, "member").flatMap((node) => {
        if (node.member.name !== name || node.member.qualifier || node.inMacro || node.object.kind === "this")
          return [];
        const given = routine.valueAt(node.object)?.type ?? UNKNOWN;
        const type = !node.arrow ? given : isPointerLike(given) ? contentOf(given) : UNKNOWN;
        if (type.kind !== "class") return [];
        const { symbols } = lookup.member(type, name);
        const statics = symbols.flatMap((each) =>
          (each.kind === "variable" || each.kind === "function") && each.first.has("static") ? each : [],
        );
        const [member] = statics;
        return member && statics.length === symbols.length ? { routine, node, owner: type.symbol, member } : [];
      });
    });
}

const isPlainObject = (node: Expression): boolean =>
  node.kind === "name" || node.kind === "this" || (node.kind === "member" && isPlainObject(node.object));

/** A name for the class that means it at that place. An object with side effects has to stay. */
function qualifierFor({ lookup }: Program, { routine, node, owner }: Detour): string | undefined {
  if (!isPlainObject(node.object) || node.parenthesized || isInTemplate(owner) || owner.name.startsWith("("))
    return undefined;
  const site = { ...routine.head.site, offset: node.start };
  if (only(lookup.find({ name: owner.name }, site).symbols) === owner) return owner.name;
  // A nested class may be private.
  return owner.parent.kind === "namespace" && !owner.entry.fact.localTo ? `::${qualifiedName(owner)}` : undefined;
}

function nameTheClass(program: Program, detours: Detour[]): Rewrite | undefined {
  const changes = detours.flatMap((detour) => {
    const { routine, node } = detour;
    const qualifier = qualifierFor(program, detour);
    const end = node.end - node.member.name.length;
    const isWritten = routine.file.text.startsWith(node.member.name, end) && !node.member.args;
    return qualifier && isWritten ? replace(routine.file.at({ start: node.start, end }), `${qualifier}::`) : [];
  });
  return changes.length === detours.length ? { safety: "unsafe", title: "Name the class", changes } : undefined;
}
