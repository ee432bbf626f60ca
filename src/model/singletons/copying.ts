import { libraryTraits } from "../library/library-types.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { type ClassType, elementOf, type Type } from "../symbols/type.js";

const DEEPEST_PART = 12;

function all(answers: (boolean | undefined)[]): boolean | undefined {
  if (answers.includes(false)) return false;
  return answers.includes(undefined) ? undefined : true;
}

function isClassCopyable(program: LifetimeModel, type: ClassType, asBase: boolean, depth: number): boolean | undefined {
  const { classes, types } = program;
  const { symbol, bindings } = type;
  if (symbol.entry.fact.incomplete) return undefined;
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
  return all([
    ...types.basesOf(type).map((base) => isPartCopyable(program, base, true, depth + 1)),
    ...classes
      .fieldsOf(symbol)
      .map((field) => isPartCopyable(program, types.ofVariable(field, bindings), false, depth + 1)),
  ]);
}

function isPartCopyable(program: LifetimeModel, whole: Type, asBase: boolean, depth: number): boolean | undefined {
  const type = elementOf(whole);
  if (depth > DEEPEST_PART || type.kind === "unknown" || type.kind === "parameter") return undefined;
  if (type.kind === "class") return isClassCopyable(program, type, asBase, depth);
  if (type.kind === "reference") return !type.rvalue;
  if (type.kind !== "external") return true;
  const copyable = libraryTraits(type)?.copyable;
  return copyable === "elements"
    ? all(type.args.map((element) => isPartCopyable(program, element, false, depth + 1)))
    : copyable;
}

/** Whether code outside a type may call its copy constructor. Undefined when some part of it is unknown. */
export function isCopyable(program: LifetimeModel, type: Type): boolean | undefined {
  return isPartCopyable(program, type, false, 0);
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
