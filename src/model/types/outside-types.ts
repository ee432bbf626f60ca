import { mayBeSizeType, inNamespaceStd } from "../guesses/library-names.js";
import { contentOf, INTEGER_ALIASES, libraryTraits, roleOf } from "../library/library-types.js";
import { builtin, pointerTo, type Type, typeKey, withoutReference } from "../symbols/type.js";

const external = (name: string, ...args: Type[]): Type => ({ kind: "external", name, args });

/** The type of a name from outside the repository. */
export function libraryType(name: string, args: Type[]): Type {
  const bare = name.replace(/^std::/, "");
  const integer = INTEGER_ALIASES.get(bare) ?? (mayBeSizeType(name) ? "unsigned long" : undefined);
  if (integer) return builtin(integer);
  const atomicOf = /^atomic_(bool|[su]?(?:char|short|int|l?long)|\w+_t)$/.exec(bare)?.[1];
  if (atomicOf) return external("std::atomic", builtin(INTEGER_ALIASES.get(atomicOf) ?? atomicOf));
  if (bare === "basic_string" && args[0] && typeKey(args[0]) === "char") return external("std::string");
  if (bare === "va_list") return pointerTo(builtin(bare));
  if (/^remove_reference(_t|::type)$/.test(bare) && args[0] && args[0].kind !== "parameter")
    return withoutReference(args[0]);
  const standard = external(inNamespaceStd(name), ...args);
  return libraryTraits(standard) ? standard : external(name, ...args);
}

/** The element that indexing a container gives, or what a wrapper holds. It is as constant as its owner. */
export function elementIn(owner: Type, content = contentOf(owner)): Type {
  return owner.const && content.kind !== "unknown" ? { ...content, const: true } : content;
}

/** What iterating over a container gives. */
export function valueTypeOf(container: Type): Type {
  const isMap = container.kind === "external" && roleOf(container) === "map";
  return elementIn(container, isMap ? external("std::pair", ...container.args.slice(0, 2)) : undefined);
}

/** One type stands for the iterators of all containers. */
export const iteratorOf = (container: Type): Type => external("std::iterator", valueTypeOf(container));

/** `owner::name`, where the owner is from outside. */
export function memberTypeOf(owner: Type & { kind: "external" }, name: string): Type {
  const container = { ...owner, const: name.startsWith("const_") };
  const isContainer = ["sequence", "map", "string"].includes(roleOf(owner) ?? "");
  if (isContainer && name.endsWith("iterator")) return iteratorOf(container);
  return isContainer && name === "value_type" ? valueTypeOf(owner) : libraryType(`${owner.name}::${name}`, owner.args);
}
