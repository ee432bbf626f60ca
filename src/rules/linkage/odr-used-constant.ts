import { isAtLeast } from "../../core/standard.js";
import { variablesOf } from "../../model/names/static-variables.js";
import { type Need, type OdrUse, odrUsesOf } from "../../model/odr/odr-use.js";
import type { Program } from "../../model/program.js";
import { qualifiedName, type VariableSymbol } from "../../model/symbols/symbols.js";
import { isIntegral } from "../../model/symbols/type.js";
import type { Rewrite, Rule } from "../rule.js";
import { insert } from "../support/editing.js";
import { defineOutsideClass, makeConstexpr } from "../support/member-definition.js";
import { mayHaveOtherSpecifiers } from "../support/specifiers.js";
import { code, nameOf } from "../support/wording.js";

export const odrUsedConstant: Rule = {
  id: "odr-used-constant",
  family: "linkage",
  severity: "error",
  summary: "A constant that is initialized in its class and never defined is bound to a reference.",

  *check(program, file) {
    const { linkage } = program;
    const { standard } = file;
    for (const member of variablesOf(program, file)) {
      const { parent: owner, first } = member;
      if (owner.kind !== "class" || first.fact.initializer === undefined) continue;
      if (first.has("constexpr") ? isAtLeast(standard, "c++17") : !first.fact.type.const) continue;
      if (first.fact.type.kind === "reference" || first.fact.condition?.isDefault === false) continue;
      if (!linkage.isSurelyUndefined(member) || linkage.isImplementedElsewhere(owner)) continue;
      // From C++17 a `constexpr` member is inline, so a unit of that standard brings its own definition.
      const uses = odrUsesOf(program, member).filter(
        ({ at }) => !first.has("constexpr") || !isAtLeast(at.file.standard, "c++17"),
      );
      if (uses.length === 0 || (isAtLeast(standard, "c++17") && mayHaveOtherSpecifiers(program, first))) continue;
      for (const { at, need } of uses) {
        yield {
          at,
          message: `${nameOf(member)} has no definition, but ${describe(need)}`,
          consequence: `An optimized build may link, and a debug build fails: ${code(`undefined reference to '${qualifiedName(member)}'`)}.`,
          symbols: [qualifiedName(member)],
          cause: member,
          trace: [
            { at: first.location, note: `this gives ${nameOf(member)} a value, but no storage` },
            { at, note: `${describe(need)}, which needs an object in memory` },
          ],
          rewrite: () =>
            (isAtLeast(standard, "c++17") ? makeConstexpr(member) : undefined) ??
            defineOutsideClass(program, member) ??
            passByValue(program, member, uses),
        };
      }
    }
  },
};

function describe(need: Need): string {
  switch (need.kind) {
    case "argument":
      return `${code(need.callee)} takes it by reference`;
    case "receiver":
      return `${code(need.callee)} is called on it`;
    case "address":
      return "its address is taken";
    case "decay":
      return "the array is used through a pointer";
    case "index":
      return "it is indexed at run time";
    case "range":
      return "a loop runs over it";
    case "reference":
      return "a reference is bound to it";
  }
}

/** `+k` is a temporary. It keeps the type only from `int` up, and a callee might keep the reference. */
function passByValue(program: Program, member: VariableSymbol, uses: OdrUse[]): Rewrite | undefined {
  const type = program.types.ofVariable(member);
  const keepsType = type.kind === "builtin" && isIntegral(type) && !/bool|char|short/.test(type.name);
  if (!keepsType || uses.some(({ need, node }) => need.kind !== "argument" || node.inMacro)) return undefined;
  return {
    safety: "unsafe",
    title: `Pass a copy of ${nameOf(member)}`,
    changes: uses.map(({ at }) => insert(at.file, at.start, "+")),
  };
}
