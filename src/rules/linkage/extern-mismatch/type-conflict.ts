import { roleOf } from "../../../model/library/library-types.js";
import { qualifiedName } from "../../../model/symbols/symbols.js";
import { isConst, type Type, typeKey } from "../../../model/symbols/type.js";

/** A name from outside that is no class of the standard library may be an alias of any type. */
function isKnown(type: Type): boolean {
  if (type.kind === "external") return type.name.startsWith("std::") && (roleOf(type) ?? "value") !== "value";
  return type.kind !== "unknown" && type.kind !== "parameter" && type.kind !== "value";
}

/** `int64_t` is `long` on some platforms and `long long` on others. */
const portable = (name: string): string => name.replace("long long", "long");

const isLiteral = (size: string | undefined): boolean => /^[1-9]\d*$/.test(size ?? "");

/** Whether two declarations of one variable surely give it different types. */
export function typesConflict(first: Type, second: Type): boolean {
  const isOneName = first.kind === "external" && second.kind === "external" && first.name === second.name;
  if (!isOneName && (!isKnown(first) || !isKnown(second))) return false;
  if (first.kind !== second.kind || isConst(first) !== isConst(second)) return true;
  if (first.kind === "array" && second.kind === "array") {
    if (isLiteral(first.size) && isLiteral(second.size) && first.size !== second.size) return true;
    return typesConflict({ ...first.to, const: false }, { ...second.to, const: false });
  }
  if ("to" in first && "to" in second) return typesConflict(first.to, second.to);
  if (first.kind === "builtin" && second.kind === "builtin") return portable(first.name) !== portable(second.name);
  if (first.kind === "class" && second.kind === "class")
    return qualifiedName(first.symbol) !== qualifiedName(second.symbol);
  if (first.kind === "external" && second.kind === "external") {
    if (!isOneName) return roleOf(first) !== "string" || roleOf(second) !== "string";
    return first.args.some((argument, index) => typesConflict(argument, second.args[index] ?? argument));
  }
  return first.kind === "enum" && typeKey(first) !== typeKey(second);
}
