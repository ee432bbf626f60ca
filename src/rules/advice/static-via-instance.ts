import { append, groupBy, only, remembered } from "../../core/collections.js";
import type { Expression, ExpressionOf } from "../../facts/code.js";
import { nodesOf } from "../../facts/walk.js";
import type { SourceFile } from "../../program/files/source-file.js";
import { contentOf, isPointerLike } from "../../program/library/types.js";
import { isInTemplate } from "../../program/names/site.js";
import {
  type ClassSymbol,
  displayName,
  type FunctionSymbol,
  qualifiedName,
  type VariableSymbol,
} from "../../program/names/symbols.js";
import type { Program } from "../../program/program.js";
import type { Routine } from "../../program/routines/routine.js";
import { UNKNOWN } from "../../program/types/type.js";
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

  *check(program) {
    const detours = [...staticMembers(program)].flatMap(([name, owners]) => detoursTo(program, name, owners));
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

/** The classes that have a static member of each name. */
function staticMembers({ scopes }: Program): Map<string, ClassSymbol[]> {
  const owners = new Map<string, ClassSymbol[]>();
  for (const symbol of scopes.classes.values()) {
    for (const { fact } of symbol.members)
      if ("specifiers" in fact && fact.specifiers.includes("static")) append(owners, fact.name, symbol);
  }
  return owners;
}

function detoursTo(program: Program, name: string, owners: ClassSymbol[]): Detour[] {
  const { usage, includes, lookup } = program;
  // Most mentions are `Class::name`, and the text tells so before any body is unpacked.
  const written = new RegExp(String.raw`(?:\.|->)\s*${name.replace(/\W/g, "\\$&")}\b`);
  const verdicts = new Map<SourceFile, boolean>();
  const mayHoldOne = (file: SourceFile): boolean =>
    remembered(
      verdicts,
      file,
      () => owners.some(({ entry }) => includes.closureOf(file).has(entry.file)) && written.test(file.text),
    );
  return usage.routinesMentioning(name, mayHoldOne).flatMap((routine) => {
    // In a template, the member may be static for one argument and not for the next.
    if (routine.head.site.bindings.size > 0) return [];
    return nodesOf(routine.head.code, "member").flatMap((node) => {
      if (node.member.name !== name || node.member.qualifier || node.inMacro || node.object.kind === "this") return [];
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
