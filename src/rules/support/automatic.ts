/** Whether a static local can become an automatic one, which ends with the call. */
import type { Expression } from "../../frontend/facts/code.js";
import { calledName } from "../../frontend/facts/expression-shapes.js";
import { type Code, contains, nodesOf } from "../../frontend/facts/walk.js";
import { tokenize } from "../../frontend/syntax/lexer.js";
import type { Local } from "../../model/evaluate/event.js";
import { bareName, READ_THROUGH_POINTERS, WRITE_FIRST_ARGUMENT } from "../../model/library/library-functions.js";
import { roleOf } from "../../model/library/library-types.js";
import type { Program } from "../../model/program.js";
import { some, summarized } from "../../model/summaries/fixed-point.js";
import type { Type } from "../../model/symbols/type.js";
import { eventsIn } from "../../model/usage/usage.js";

/** Whether a value of this type can refer to another object. One that is not known can. */
function mayRefer(program: Program, type: Type, seen = new Set<unknown>()): boolean {
  if (type.kind === "builtin" || type.kind === "enum") return false;
  if (type.kind === "external") {
    const owns = /^(string|sequence|map|wrapper|stream)$/.test(roleOf(type) ?? "") && !/view|span/.test(type.name);
    return !owns || type.args.some((argument) => argument.kind !== "value" && mayRefer(program, argument, seen));
  }
  if (type.kind !== "class") return true;
  if (seen.has(type.symbol)) return false;
  seen.add(type.symbol);
  return program.classes.subobjectsOf(type).some((part) => mayRefer(program, part.type, seen));
}

const usesOf = (local: Local): Expression[] =>
  nodesOf(local.owner.head.code, "name").filter((name) => local.owner.variableNamedBy(name) === local);

/** The locals and parameters that a reference into an object is handed on to. Undefined if it may be kept. */
function holdersOf(program: Program, local: Local, node: Expression, isObject: boolean): Local[] | undefined {
  const { owner } = local;
  const parent: Code | undefined = owner.parentOf(node);
  const type = owner.typeAt(node);
  const isPointer = !isObject || type.kind === "array";
  const onward = (outer: Expression, isPart: boolean): Local[] | undefined =>
    isPart || mayRefer(program, owner.typeAt(outer)) ? holdersOf(program, local, outer, isPart) : [];
  /** A copy of the object is harmless. A view of it, and a copy of a pointer into it, are not. */
  const isBoundBy = (holder: Type): boolean =>
    holder.kind === "reference" ||
    (mayRefer(program, holder) && (isPointer || holder.kind !== type.kind || !mayRefer(program, type)));

  switch (parent?.kind) {
    case "member":
      return onward(parent, true);
    case "index":
      return parent.object === node ? onward(parent, true) : [];
    case "unary":
      return onward(parent, parent.op === "*");
    case "cast":
    case "conditional":
      return onward(parent, isObject);
    case "binary":
      return isPointer && /^[-+,]$/.test(parent.op) ? onward(parent, false) : [];
    case "construct":
    case "list":
      return onward(parent, false);
    case "assign":
      return parent.right === node && isBoundBy(owner.typeAt(parent.left)) ? undefined : [];
    case "return": {
      const returns = owner.head.definition && program.types.returnOf(owner.head.definition);
      return returns && !isBoundBy(returns) ? [] : undefined;
    }
    case "declaration": {
      const variable = parent.variables.find(({ initializer }) => initializer && contains(initializer, node));
      const holder = eventsIn([owner], "declare").find((event) => event.local.variable === variable)?.local;
      if (holder && !isBoundBy(holder.type)) return [];
      return holder?.storage === "automatic" ? [holder] : undefined;
    }
    case "call": {
      if (parent.callee === node) return onward(parent, owner.valueAt(parent)?.category === "lvalue");
      const call = owner.callAt(parent);
      const parameter = call?.callee?.behaviour.parameters[parent.args.indexOf(node)];
      if (parameter) return isBoundBy(parameter.type) ? [parameter] : [];
      const name = bareName(calledName(parent) ?? "");
      if (call?.constructs || /^c?ref$/.test(name)) return onward(parent, false);
      if (READ_THROUGH_POINTERS.has(name) || WRITE_FIRST_ARGUMENT.has(name)) return [];
      // An iterator goes to an algorithm, but code that we cannot see may keep a pointer, as `putenv` does.
      const isAddress = type.kind === "pointer" || type.kind === "array";
      const isStored = parent.callee.kind === "member" && mayRefer(program, owner.typeAt(parent.callee.object));
      return (isPointer && isAddress) || (isStored && roleOf(type) === "string") ? undefined : [];
    }
    case "new":
    case "throw":
    case undefined:
      return isPointer || !parent ? undefined : [];
    default:
      return [];
  }
}

function holdersOfUses(program: Program, local: Local, isObject: boolean): Local[] | undefined {
  const holders = usesOf(local).map((use) => holdersOf(program, local, use, isObject));
  return holders.every((each) => each !== undefined) ? holders.flat() : undefined;
}

/** Whether what a pointer, a view or a reference refers to may still be referred to when its function has returned. */
const keepsReferent = summarized<Program, Local, boolean>(false, function* (program, local) {
  const holders = holdersOfUses(program, local, local.type.kind === "reference");
  return !holders || (yield* some(holders));
});

/** A lambda or a local class uses a static without capturing it, and a pointer to a static stays good after the call. */
export function canBeAutomatic(program: Program, local: Local): boolean {
  const { owner, name, type, location } = local;
  const uses = usesOf(local);
  if (uses.some((use) => owner.ancestorsOf(use).some(({ kind }) => kind === "lambda"))) return false;
  const end = owner.outermost.head.definition?.fact.end ?? location.end;
  const localClasses = program.scopes
    .classesOf(owner.file)
    .map(({ entry }) => entry.fact)
    .filter((fact) => contains({ start: location.end, end }, fact));
  if (localClasses.some((fact) => tokenize(owner.file.textOf(fact)).some(({ text }) => text === name))) return false;
  // What a static pointer or reference refers to lives elsewhere.
  if (type.kind === "pointer" || type.kind === "reference") return true;
  return holdersOfUses(program, local, true)?.every((holder) => !keepsReferent(program, holder)) ?? false;
}
