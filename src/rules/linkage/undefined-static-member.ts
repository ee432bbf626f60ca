import type { SourceFile } from "../../model/files/source-file.js";
import { executableLacking } from "../../model/linking/missing-sources.js";
import { variableDeclarationsNamed, variablesOf } from "../../model/names/static-variables.js";
import { isEmitted } from "../../model/odr/emission.js";
import { isLeftInLibrary, unitsRunning } from "../../model/odr/using-units.js";
import { firstEmittedUse, type Use, usesOf } from "../../model/odr/variable-uses.js";
import type { Program } from "../../model/program.js";
import { isTemplated } from "../../model/symbols/site.js";
import {
  type ClassSymbol,
  qualifiedName,
  type VariableDeclaration,
  type VariableSymbol,
} from "../../model/symbols/symbols.js";
import { typeKey } from "../../model/symbols/type.js";
import type { Problem, Rewrite, Rule } from "../rule.js";
import { canDefaultInitialize } from "../support/default-value.js";
import { insert, replaceBeforeName } from "../support/editing.js";
import { defineOutsideClass, makeInline } from "../support/member-definition.js";
import { code, describeRoutine, nameOf } from "../support/wording.js";

export const undefinedStaticMember: Rule = {
  id: "undefined-static-member",
  family: "linkage",
  severity: "error",
  summary: "A static data member is used and defined nowhere.",

  *check(program, file) {
    for (const member of variablesOf(program, file)) {
      const owner = member.parent;
      if (owner.kind !== "class" || member.first.fact.initializer !== undefined) continue;
      if (member.definitions.length > 0) yield* undefinedInOneProgram(program, member);
      if (!program.linkage.isSurelyUndefined(member) || program.linkage.isImplementedElsewhere(owner)) continue;
      const first = firstEmittedUse(program, member);
      if (!first) continue;
      const linked = firstLinkedUse(program, member);
      const use = linked ?? first;
      const stray = unqualifiedDefinition(program, member);
      yield {
        at: member.first.location,
        message: `${nameOf(member)} is used, but never defined`,
        consequence: consequenceOf(member),
        symbols: [qualifiedName(member)],
        trace: [
          { at: member.first.location, note: `this only declares ${nameOf(member)}` },
          ...(stray
            ? [{ at: stray.location, note: `without ${code(`${owner.name}::`)}, this defines another variable` }]
            : []),
          { at: use.at, note: `${describeRoutine(use.routine)} needs its definition` },
        ],
        // A definition that forgot its class shows that the library did not mean to leave it to others.
        missingEvidence: () =>
          linked || stray
            ? undefined
            : "no program here links a use, so the library's client may be meant to define it",
        rewrite: () => {
          const qualified = stray && qualify(stray, owner);
          if (qualified ?? stray?.initializer) return qualified;
          return canDefaultInitialize(program, member)
            ? (makeInline(program, member) ?? defineOutsideClass(program, member))
            : undefined;
        },
      };
    }
  },
};

const consequenceOf = (member: VariableSymbol): string =>
  `The program does not link: ${code(`undefined reference to '${qualifiedName(member)}'`)}.`;

function firstLinkedUse(program: Program, member: VariableSymbol): Use | undefined {
  for (const use of usesOf(program, member)) {
    const state = program.built.stateAt(use.at);
    if ((state !== "live" && state !== "optional") || !isEmitted(program, use.routine)) continue;
    const running = unitsRunning(program, use.routine);
    const units = running.length > 0 ? running : program.linkage.certainUnitsOf(use.at.file);
    if (units.length === 0 || !units.every((unit) => isLeftInLibrary(program, unit))) return use;
  }
  return undefined;
}

/** The member is defined, but in sources that an executable which uses it does not link. */
function* undefinedInOneProgram(program: Program, member: VariableSymbol): Generator<Problem> {
  const homes = member.definitions.map(({ file }) => file);
  if (!homes.every(({ isUnit }) => isUnit)) return;
  const lacking = (unit: SourceFile): string | undefined =>
    unit.isUnit && !homes.includes(unit) ? executableLacking(program, unit, homes) : undefined;
  if (!program.mentions.filesWithString(member.name).some(lacking)) return;
  if (program.linkage.mayBeDefinedUnseen(member)) return;
  for (const use of usesOf(program, member, ({ file }) => lacking(file) !== undefined)) {
    if (!isEmitted(program, use.routine)) continue;
    const executable = code(lacking(use.routine.file) ?? "");
    yield {
      at: member.first.location,
      message: `${nameOf(member)} is used, but not defined in ${executable}`,
      consequence: consequenceOf(member),
      symbols: [qualifiedName(member)],
      trace: [
        { at: member.first.location, note: `this only declares ${nameOf(member)}` },
        ...member.definitions.map(({ location }) => ({
          at: location,
          note: `${executable} does not link this definition`,
        })),
        { at: use.at, note: `${describeRoutine(use.routine)} needs its definition` },
      ],
    };
    return;
  }
}

/** `int count;` where `int Class::count;` was meant. */
function unqualifiedDefinition(program: Program, member: VariableSymbol): VariableDeclaration | undefined {
  const type = typeKey(program.types.ofVariable(member));
  return variableDeclarationsNamed(program, member.name).find(
    (other) =>
      other.isDefinition &&
      other.symbol.parent.kind === "namespace" &&
      other.file.kind === "source" &&
      program.includes.closureOf(other.file).has(member.first.file) &&
      typeKey(program.types.ofDeclaration(other)) === type &&
      other.symbol.declarations.length === 1 &&
      !firstEmittedUse(program, other.symbol),
  );
}

function qualify(
  { file, fact, scope, inUnnamedNamespace }: VariableDeclaration,
  owner: ClassSymbol,
): Rewrite | undefined {
  const [around, full] = [qualifiedName(scope), qualifiedName(owner)];
  const isOutside = around !== "" && !full.startsWith(`${around}::`);
  if (fact.inMacro || inUnnamedNamespace || isTemplated(owner.entry, owner) || isOutside) return undefined;
  const dropStatic = replaceBeforeName({ file, fact }, /\bstatic\s+/, "");
  if (dropStatic && fact.sharesDeclaration) return undefined;
  return {
    safety: "safe",
    title: `Define the member: add ${code(`${owner.name}::`)}`,
    changes: [
      ...(dropStatic ? [dropStatic] : []),
      insert(file, fact.nameSpan.start, `${full.slice(around ? around.length + 2 : 0)}::`),
    ],
  };
}
