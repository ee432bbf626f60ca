import { isAtLeast } from "../../../core/standard.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { hasLocalType } from "../../../model/linking/strength.js";
import { variableDeclarationsIn } from "../../../model/names/static-variables.js";
import { odrUsesOf } from "../../../model/odr/odr-use.js";
import type { Program } from "../../../model/program.js";
import { type ClassSymbol, qualifiedName, type VariableDeclaration } from "../../../model/symbols/symbols.js";
import { isConst } from "../../../model/symbols/type.js";
import type { Problem, Rewrite, Rule } from "../../rule.js";
import { removeDeclaration } from "../../support/editing.js";
import { leaveUnnamedNamespace, mayHaveOtherSpecifiers, replaceStatic } from "../../support/specifiers.js";
import { code, describeRoutine, identityOf, nameOf } from "../../support/wording.js";
import { asDummyTemplate, dropDummyTemplate } from "./dummy-template.js";

export const preferInlineVariable: Rule = {
  id: "prefer-inline-variable",
  family: "advice",
  severity: "note",
  summary: "From C++17, an inline variable does the work of an older workaround.",

  *check(program, file) {
    if (!isAtLeast(file.standard, "c++17")) return;
    for (const symbol of program.scopes.classesOf(file)) yield* dummyTemplate(program, symbol);
    // Code under an `#if` may be there for the builds with an older standard.
    for (const declaration of variableDeclarationsIn(program, file).filter(
      ({ fact }) => !fact.inMacro && !fact.condition,
    )) {
      yield* redeclaration(declaration);
      yield* copiedConstant(program, declaration);
    }
  },
};

function* dummyTemplate(program: Program, symbol: ClassSymbol): Generator<Problem> {
  const dummy = asDummyTemplate(program, symbol);
  if (!dummy) return;
  yield {
    at: symbol.location,
    message: `${code(symbol.name)} is a template only so that a header can define its static members`,
    consequence: "The members of a template are initialized in no fixed order, and every use carries a dummy argument.",
    symbols: [qualifiedName(symbol)],
    trace: dummy.members.map(({ definition }) => ({
      at: definition.location,
      note: `${nameOf(definition.symbol)} makes no use of the template's parameter`,
    })),
    rewrite: () => dropDummyTemplate(dummy),
  };
}

function* redeclaration(declaration: VariableDeclaration): Generator<Problem> {
  const { symbol, fact, scope, location } = declaration;
  if (symbol.parent.kind !== "class" || scope.kind === "class" || fact.initializer !== undefined) return;
  if (!symbol.first.has("constexpr") || symbol.first.fact.inMacro || symbol.first.fact.condition) return;
  if (fact.templates?.at(-1)?.length === 0) return;
  yield {
    at: location,
    message: `This redeclaration of the ${code("constexpr")} member ${nameOf(symbol)} is deprecated`,
    consequence: "It adds nothing from C++17, and compilers warn of it under `-Wdeprecated`.",
    symbols: [identityOf(symbol)],
    trace: [{ at: symbol.first.location, note: `${nameOf(symbol)} is implicitly inline, so this is its definition` }],
    rewrite: () =>
      fact.sharesDeclaration
        ? undefined
        : { safety: "unsafe", title: "Remove the redeclaration", changes: [removeDeclaration(declaration)] },
  };
}

/** A function that a header defines, and that must be one and the same in every unit. */
function isShared({ file, head: { definition } }: Routine): boolean {
  return file.isIncluded && definition?.symbol.isInternal === false && !definition.inUnnamedNamespace;
}

function* copiedConstant(program: Program, constant: VariableDeclaration): Generator<Problem> {
  const { symbol, file, location } = constant;
  if (!symbol.isInternal || !file.isIncluded || !constant.isDefinition) return;
  if (!constant.has("constexpr") && !isConst(program.types.ofDeclaration(constant))) return;
  const seesIt = program.usage.canSee(symbol);
  const users = program.usage.routinesMentioning(symbol.name, (each) => each.isIncluded && seesIt(each));
  if (!users.some(isShared) || mayHaveOtherSpecifiers(program, constant)) return;
  const use = odrUsesOf(program, symbol, isShared).find(
    ({ routine }) => program.linkage.unitsSharing(routine.file).length > 1,
  );
  if (!use) return;
  yield {
    at: location,
    message: `Each translation unit has its own ${nameOf(symbol)}, but the inline ${describeRoutine(use.routine)} needs its address`,
    consequence: "The function's definitions refer to different objects, which breaks the one-definition rule.",
    symbols: [identityOf(symbol)],
    trace: [
      { at: location, note: `${nameOf(symbol)} has internal linkage` },
      { at: use.at, note: `${describeRoutine(use.routine)} uses the object, and not just its value` },
    ],
    rewrite: () => makeInline(program, constant),
  };
}

function makeInline(program: Program, constant: VariableDeclaration): Rewrite | undefined {
  const { symbol, fact } = constant;
  const change = replaceStatic(constant, "inline");
  const around = leaveUnnamedNamespace(program, [constant]);
  if (!change || !around || fact.sharesDeclaration || hasLocalType(program, constant)) return undefined;
  if (program.entities.named(symbol.parent, symbol.name).length > 1) return undefined;
  return { safety: "unsafe", title: `Make ${nameOf(symbol)} ${code("inline")}`, changes: [change, ...around] };
}
