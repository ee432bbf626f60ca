import { only } from "../../core/collections.js";
import { isAtLeast } from "../../core/standard.js";
import { libraryTraits } from "../../model/library/library-types.js";
import { variableDeclarationsIn } from "../../model/names/static-variables.js";
import { odrUsesOf } from "../../model/odr/odr-use.js";
import type { Program } from "../../model/program.js";
import { qualifiedName, type VariableDeclaration } from "../../model/symbols/symbols.js";
import { elementOf, isConst, isIntegral, isScalar, type Type } from "../../model/symbols/type.js";
import { withAuto } from "../../model/types/resolver.js";
import type { Rewrite, Rule } from "../rule.js";
import { insert, replace } from "../support/editing.js";
import { defineOutsideClass, makeConstexpr, makeInline } from "../support/member-definition.js";
import { mayHaveOtherSpecifiers } from "../support/specifiers.js";
import { code, nameOf } from "../support/wording.js";
import { FLOATING_ALIASES } from "../../model/library/library-linkage.js";
import { bareName } from "../../model/library/library-functions.js";

export const inClassInitializer: Rule = {
  id: "in-class-initializer",
  family: "linkage",
  severity: "error",
  summary: "A static data member that may not be initialized in its class is.",

  *check(program, file) {
    for (const declaration of variableDeclarationsIn(program, file)) {
      const { fact, scope, symbol, location } = declaration;
      if (scope.kind !== "class" || fact.initializer === undefined) continue;
      if (declaration.has("inline") || declaration.has("constexpr") || fact.condition?.isDefault === false) continue;
      if (fact.notes?.some((note) => note.startsWith("macro:"))) continue;
      const fault = faultOf(program.types.ofDeclaration(declaration), declaration);
      if (!fault || mayHaveOtherSpecifiers(program, declaration)) continue;
      yield {
        at: location,
        message: `${nameOf(symbol)} is initialized in its class, but ${fault}`,
        consequence: "The class does not compile, except with a compiler that allows this as an extension.",
        symbols: [qualifiedName(symbol)],
        trace: [
          {
            at: location,
            note: `only an ${code("inline")}, ${code("constexpr")} or constant integral member can have its value here`,
          },
        ],
        rewrite: () => rewrite(program, declaration),
      };
    }
  },
};

const isFloatingAlias = (type: Type): boolean => type.kind === "external" && FLOATING_ALIASES.has(bareName(type.name));

/** A name from outside may be an alias of an integer, or an enumeration as `std::byte` is. */
function isOpaque(type: Type): boolean {
  if (type.kind !== "external") return type.kind === "unknown";
  return !isFloatingAlias(type) && (!libraryTraits(type) || /^(std::byte|pthread_\w+)$/.test(type.name));
}

function faultOf(type: Type, { initializer }: VariableDeclaration): string | undefined {
  const isText = initializer?.args.some((value) => value.kind === "literal" && value.type === "string");
  if (isOpaque(type) && !isText) return undefined;
  if (type.kind === "reference") return "is a reference";
  if (!isConst(type)) return type.kind === "pointer" ? "is a pointer" : `is not ${code("const")}`;
  return isIntegral(type) || type.kind === "parameter" ? undefined : "is not of an integral or enumeration type";
}

function canBeConstexpr(program: Program, declaration: VariableDeclaration): boolean {
  const { types, initialization, routines } = program;
  const type = types.ofDeclaration(declaration);
  const element = elementOf(type);
  if (!isConst(type) || type.volatile || !isAtLeast(declaration.file.standard, "c++11")) return false;
  if (!isScalar(element) && !isFloatingAlias(element)) return false;
  const initializer = routines.ofInitializer(declaration);
  // A `const double` is no constant expression, unless it is a member that is mended in the same way.
  const isUsable = initializer.eventsOf("access").every(({ place: { root } }) => {
    if (root === "this" || root.kind === "local" || root.has("constexpr")) return true;
    return isIntegral(types.ofVariable(root)) || root.first.scope.kind === "class";
  });
  const callsOurs = initializer.eventsOf("call").some((call) => call.function?.parent === declaration.scope);
  return isUsable && !callsOurs && initialization.ofRoutine(initializer) === "constant";
}

function rewrite(program: Program, declaration: VariableDeclaration): Rewrite | undefined {
  const { symbol } = declaration;
  const isModern = isAtLeast(declaration.file.standard, "c++17");
  const isDefined = symbol.definitions.length > 0;
  const constant = canBeConstexpr(program, declaration) ? makeConstexpr(symbol) : undefined;
  if (constant && symbol.definitions.every(({ initializer }) => !initializer)) {
    if (isModern || isDefined || odrUsesOf(program, symbol).length === 0) return constant;
    const definition = defineOutsideClass(program, symbol);
    return definition && { ...constant, changes: [...constant.changes, ...definition.changes] };
  }
  return (isDefined ? undefined : makeInline(program, symbol)) ?? moveInitializer(program, declaration);
}

function moveInitializer(program: Program, declaration: VariableDeclaration): Rewrite | undefined {
  const { symbol, file, fact, initializer } = declaration;
  if (!initializer || initializer.inMacro || fact.inMacro || withAuto(fact.type)) return undefined;
  // Without its initializer, an array of no stated size could no longer be measured or looped over.
  if (fact.type.kind === "array" && fact.type.size === undefined) return undefined;
  const span = file.at({ start: fact.declaratorSpan.end, end: initializer.end });
  const existing = only(symbol.definitions);
  if (symbol.definitions.length > 0 && (!existing || existing.initializer || existing.fact.inMacro)) return undefined;
  const added = existing
    ? [insert(existing.file, existing.fact.declaratorSpan.end, file.textOf(span))]
    : defineOutsideClass(program, symbol, file.textOf(span))?.changes;
  return (
    added && {
      safety: "safe",
      title: `Initialize ${nameOf(symbol)} in a definition outside its class`,
      changes: [replace(span, ""), ...added],
    }
  );
}
