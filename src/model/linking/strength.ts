import { isAtLeast } from "../../core/standard.js";
import { isTemplated } from "../symbols/site.js";
import { FunctionDeclaration, type VariableDeclaration } from "../symbols/symbols.js";
import { elementOf, isConst } from "../symbols/type.js";
import { withAuto } from "../types/resolver.js";
import type { LinkModel } from "./link-model.js";

const INLINE_SPECIFIERS = ["inline", "constexpr", "consteval"];

/** A macro from outside may stand for any specifier. */
const WEAKENING_NOTE = /^macro:|weak|selectany|inline|internal_linkage|common/;

/** Each unit has its own variable of a type that no other unit can name, even an inline one. */
export function hasLocalType(program: LinkModel, declaration: VariableDeclaration): boolean {
  const type = elementOf(program.types.ofDeclaration(declaration));
  if (type.kind !== "class") return false;
  return (
    type.symbol.entry.inUnnamedNamespace || declaration.file.textOf(declaration.fact.typeSpan).search(/^\w+\s*\{/) === 0
  );
}

/** Whether the linker takes this definition only once: it has external linkage, and is neither inline nor a template. */
export function isStrongDefinition(
  program: LinkModel,
  declaration: FunctionDeclaration | VariableDeclaration,
): boolean {
  const { fact, scope, symbol } = declaration;
  if (!declaration.isDefinition || scope.kind === "class" || fact.templates?.some((head) => head.length > 0))
    return false;
  if (symbol.isInternal || declaration.inUnnamedNamespace || symbol.first.inUnnamedNamespace) return false;
  if (symbol.notes.some((note) => WEAKENING_NOTE.test(note.replace(/".*"/, "")))) return false;
  const isSpecialization = fact.templates !== undefined;
  if (!isSpecialization && isTemplated(declaration, symbol.parent)) return false;
  // A specialization is inline only if it says so itself, and a namesake that shares no unit with it has no say.
  const declarations: (typeof declaration)[] = isSpecialization ? [declaration] : symbol.declarations;
  const isSpecified = (word: string): boolean =>
    declarations.some(
      (each) => each.has(word) && (each === declaration || program.includes.sees(declaration.file, each.file)),
    );
  if (declaration instanceof FunctionDeclaration) {
    if (declaration.is("delete") || INLINE_SPECIFIERS.some(isSpecified)) return false;
    // An `auto` parameter makes it a template.
    return !declaration.signature.parameters.some(({ type }) => withAuto(type));
  }
  if (isSpecified("inline") || hasLocalType(program, declaration)) return false;
  if (symbol.parent.kind === "class") return !symbol.has("constexpr") || !isAtLeast(declaration.file.standard, "c++17");
  // Compilers disagree on the linkage of a variable template's constant specialization.
  return !isSpecialization || !isConst(program.types.ofDeclaration(declaration));
}
