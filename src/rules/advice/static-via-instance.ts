import { groupBy, only } from "../../core/collections.js";
import type { Expression, ExpressionOf } from "../../frontend/facts/code.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import type { SourceFile } from "../../model/files/source-file.js";
import { contentOf, isPointerLike } from "../../model/library/library-types.js";
import { isInTemplate } from "../../model/symbols/site.js";
import {
  type ClassSymbol,
  displayName,
  type Entry,
  type FunctionSymbol,
  qualifiedName,
  type VariableSymbol,
} from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { UNKNOWN } from "../../model/symbols/type.js";
import type { Rewrite, Rule } from "../rule.js";
import { replace } from "../support/editing.js";
import { code, identityOf } from "../support/wording.js";
import type { FunctionFact, VariableFact } from "../../frontend/facts/facts.js";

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
    const statics = groupBy(
      program.classSymbols.flatMap(({ members }) => members).filter(isStaticMember),
      ({ fact }) => fact.name,
    );
    const detours = [...statics].flatMap(([name, members]) => detoursTo(program, name, members));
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

const isStaticMember = (entry: Entry): entry is Entry<VariableFact | FunctionFact> =>
  "specifiers" in entry.fact && entry.fact.specifiers.includes("static");

function detoursTo(program: Program, name: string, members: Entry[]): Detour[] {
  const { usage, includes, lookup } = program;
  const seesOne = (user: SourceFile): boolean => members.some(({ file }) => includes.closureOf(user).has(file));
  const isCandidate = ({ member, inMacro, object }: ExpressionOf<"member">): boolean =>
    member.name === name && !member.qualifier && !inMacro && object.kind !== "this";
  // In a template, the member may be static for one argument and not for the next.
  const routines = usage.routinesMentioning(name, seesOne).filter(({ head }) => head.site.bindings.size === 0);
  return routines.flatMap((routine) =>
    nodesOf(routine.head.code, "member")
      .filter(isCandidate)
      .flatMap((node) => {
        const given = routine.typeAt(node.object);
        const type = !node.arrow ? given : isPointerLike(given) ? contentOf(given) : UNKNOWN;
        if (type.kind !== "class") return [];
        const { symbols } = lookup.member(type, name);
        const statics = symbols.flatMap((each) =>
          (each.kind === "variable" || each.kind === "function") && each.first.has("static") ? each : [],
        );
        const [member] = statics;
        return member && statics.length === symbols.length ? { routine, node, owner: type.symbol, member } : [];
      }),
  );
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
