import { libraryTraits } from "../library/library-types.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { type ClassType, elementOf, type Type, typeKey } from "../symbols/type.js";

function all(answers: (boolean | undefined)[]): boolean | undefined {
  if (answers.includes(false)) return false;
  return answers.includes(undefined) ? undefined : true;
}

/** `around` are the classes that it is a part of. */
function isClassCopyable(
  program: LifetimeModel,
  type: ClassType,
  asBase: boolean,
  around: readonly ClassType[],
): boolean | undefined {
  const { classes } = program;
  const { symbol } = type;
  if (symbol.entry.fact.incomplete) return undefined;
  // A class may hold a container of itself, and a template one of ever longer instances.
  const outer = around.findLast((each) => each.symbol === symbol);
  if (outer && typeKey(type).length >= typeKey(outer).length) return typeKey(type) === typeKey(outer) || undefined;
  const constructors = classes.constructorsOf(symbol);
  const copy = constructors.find((each) => classes.transferOf(each) === "copy");
  if (copy) {
    const { access } = copy.first.fact;
    if (copy.first.is("delete") || access === "private" || (access === "protected" && !asBase)) return false;
    if (!copy.first.is("default")) return true;
  } else {
    const transfers = [...constructors, ...classes.methodsOf(symbol, "operator=")];
    if (transfers.some((each) => classes.transferOf(each) === "move")) return false;
  }
  return all(
    classes.subobjectsOf(type).map((part) => isPartCopyable(program, part.type, !part.field, [...around, type])),
  );
}

function isPartCopyable(
  program: LifetimeModel,
  whole: Type,
  asBase: boolean,
  around: readonly ClassType[],
): boolean | undefined {
  const type = elementOf(whole);
  if (type.kind === "unknown" || type.kind === "parameter") return undefined;
  if (type.kind === "class") return isClassCopyable(program, type, asBase, around);
  if (type.kind === "reference") return !type.rvalue;
  if (type.kind !== "external") return true;
  const copyable = libraryTraits(type)?.copyable;
  return copyable === "elements"
    ? all(type.args.map((element) => isPartCopyable(program, element, false, around)))
    : copyable;
}

/** Whether code outside a type may call its copy constructor. Undefined when some part of it is unknown. */
export function isCopyable(program: LifetimeModel, type: Type): boolean | undefined {
  return isPartCopyable(program, type, false, []);
}

/** Whether some pure virtual function has no overrider. */
export function isAbstract({ classes }: LifetimeModel, type: ClassType): boolean {
  const methods = classes
    .lineageOf(type)
    .flatMap(({ symbol }) => symbol.members.flatMap(({ fact }) => (fact.kind === "function" ? fact : [])));
  return methods.some(
    (method) =>
      method.qualifiers?.includes("pure") === true && methods.find(({ name }) => name === method.name) === method,
  );
}
