import type { Event } from "../../model/evaluate/event.js";
import { isPointerLike, libraryTraits } from "../../model/library/library-types.js";
import { variableDeclarationsNamed } from "../../model/names/static-variables.js";
import { firstEmittedUse } from "../../model/odr/variable-uses.js";
import type { Program } from "../../model/program.js";
import type { FunctionSymbol, VariableDeclaration, VariableSymbol } from "../../model/symbols/symbols.js";
import { elementOf, isConst, isScalar, type Type } from "../../model/symbols/type.js";

function isTested({ routine, node }: Event): boolean {
  const user = routine.ancestorsOf(node).find(({ kind }) => kind !== "index");
  if (user?.kind === "unary" || user?.kind === "binary") return /^(!|==|!=|&&|\|\|)$/.test(user.op);
  return user?.kind === "if" || user?.kind === "conditional";
}

/**
 * Whether zero would stand in for a value that somebody meant to give: in a namesake that nothing uses, to a pointer or
 * a callback that is neither set nor tested, or in a library's client.
 */
function awaitsValue(program: Program, member: VariableSymbol, type: Type): boolean {
  const isMeantForIt = ({ file, symbol, initializer }: VariableDeclaration): boolean =>
    file.isUnit && symbol.parent.kind === "namespace" && initializer !== undefined && !firstEmittedUse(program, symbol);
  if (variableDeclarationsNamed(program, member.name).some(isMeantForIt)) return true;
  const accesses = program.usage.accessesOf(member).filter(({ place }) => !place.path.includes("*"));
  if (accesses.some(({ mode }) => mode !== "read")) return false;
  const mayBeNull = isPointerLike(type) || (type.kind === "external" && /\bfunction$/.test(type.name));
  if (mayBeNull) return !accesses.some(isTested);
  return isScalar(type) && program.built.isInstalled(member.first.file);
}

/** Whether `T member;` is a whole definition. Otherwise it needs a value that only its author knows. */
export function canDefaultInitialize(program: Program, member: VariableSymbol): boolean {
  const whole = program.types.ofVariable(member);
  const type = elementOf(whole);
  if (isConst(whole) || whole.kind === "reference" || (whole.kind === "array" && whole.size === undefined))
    return false;
  if (awaitsValue(program, member, type)) return false;
  if (type.kind !== "class") return isScalar(type) || type.kind === "parameter" || libraryTraits(type) !== undefined;
  const constructors = program.classes.constructorsOf(type.symbol);
  const isUsable = ({ first }: FunctionSymbol): boolean =>
    first.signature.parameters.every((parameter) => parameter.default) &&
    !first.is("delete") &&
    (first.fact.access === "public" || type.symbol === member.parent);
  return constructors.length === 0 || constructors.some(isUsable);
}
