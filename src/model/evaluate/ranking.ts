/** How well an argument converts to a parameter: the implicit conversion sequences of [over.best.ics]. */
import { CONVERSION_FUNCTION } from "../../frontend/facts/read-names.js";
import { contentOf, roleOf } from "../library/library-types.js";
import { functionsAmong, type FunctionSymbol } from "../symbols/symbols.js";
import {
  builtin,
  isBuiltin,
  isConst,
  isScalar,
  type Type,
  typeKey,
  unqualified,
  withoutReference,
} from "../symbols/type.js";
import { isOpaque, match } from "../types/deduction.js";
import { asParameter } from "../types/resolver.js";
import type { Value } from "./event.js";
import { resolveOverload, type Viable } from "./overloads.js";
import type { RoutineModel } from "./routine-model.js";

/** Worst first. The gaps leave room to order the conversions of one rank. */
export const [NONE, ELLIPSIS, USER_DEFINED, CONVERSION, PROMOTION, EXACT] = [0, 100, 200, 300, 400, 500];

/** Where a type is not fully known, the true rank lies between two bounds. */
export interface Rank {
  least: number;
  most: number;
  /** Set for a reference. Of two that rank alike, the one to a modifiable object is better. */
  binding?: number;
}

export const surely = (rank: number): Rank => ({ least: rank, most: rank });
export const atMost = (rank: number): Rank => ({ least: NONE, most: rank });

export function promoted(type: Type): Type {
  const isNarrow = type.kind === "enum" || (type.kind === "builtin" && /bool|char|short/.test(type.name));
  return isNarrow ? builtin("int") : type;
}

/** The same type, or a base: the nearer the better. */
function relatedRank({ classes, types }: RoutineModel, source: Type, target: Type): Rank {
  const answer = match(unqualified(target), unqualified(source));
  if (answer) return surely(EXACT);
  if (source.kind !== "class" || target.kind === "unknown" || target.kind === "parameter")
    return atMost(
      answer === undefined ? EXACT : roleOf(source) === "stream" && roleOf(target) === "stream" ? CONVERSION : NONE,
    );
  const lineage = classes.lineageOf(source);
  const hasOutsideBase = lineage.some((each) => types.basesOf(each).some(({ kind }) => kind !== "class"));
  if (target.kind === "external") return atMost(hasOutsideBase || (isOpaque(target) && target.args[0]) ? EXACT : NONE);
  const distance = lineage.findIndex((each) => match(unqualified(target), unqualified(each)) !== false);
  return distance === 0 ? atMost(EXACT) : surely(distance < 0 ? NONE : CONVERSION - distance);
}

function standardRank(program: RoutineModel, { type, literal }: Value, target: Type): Rank {
  const source = target.kind === type.kind ? type : asParameter(type);
  if (source.kind === "pointer" && target.kind === "pointer") {
    const [from, to] = [source.to, target.to];
    if (isConst(from) && !isConst(to) && !isOpaque(to)) return surely(NONE);
    const isToVoid = isBuiltin(to, "void") && !isBuiltin(from, "void") && from.kind !== "unknown";
    const { least, most } = isToVoid ? surely(CONVERSION - 40) : relatedRank(program, from, to);
    const addsConst = isConst(to) && !isConst(from) ? 0.5 : 0;
    return { least: least && least - addsConst, most: most && most - addsConst };
  }
  const related = relatedRank(program, source, target);
  if (related.most > NONE || !isScalar(source) || !isScalar(target)) return related;
  const isNull = isBuiltin(source, "nullptr_t");
  if (target.kind === "pointer") return surely(isNull || literal === "zero" ? CONVERSION : NONE);
  if (source.kind === "pointer") return surely(isBuiltin(target, "bool") ? CONVERSION - 50 : NONE);
  if (target.kind === "enum" || isNull || (source.kind === "enum" && source.entry.fact.scoped)) return surely(NONE);
  const wider = isBuiltin(source, "float") ? builtin("double") : promoted(source);
  return surely(match(wider, unqualified(target)) ? PROMOTION : CONVERSION);
}

/** The best conversion functions of an object's class that give a type. With no type, any scalar will do. */
export function conversionsOf(program: RoutineModel, object: Value, target?: Type, isExplicit = false): Viable[] {
  if (object.type.kind !== "class") return [];
  const { symbols, bindings } = program.lookup.member(object.type, CONVERSION_FUNCTION);
  const rankOfResult = ({ first }: FunctionSymbol): number => {
    const type = withoutReference(program.types.returnOf(first, bindings));
    if (target) return standardRank(program, { type }, target).most;
    return isScalar(type) ? (isBuiltin(contentOf(type), "void") ? CONVERSION : EXACT) : NONE;
  };
  const usable = functionsAmong(symbols).filter((each) => (isExplicit || !each.has("explicit")) && rankOfResult(each));
  const viable = resolveOverload(program, usable, { object, args: [], bindings });
  return viable.filter((each) => viable.every((other) => rankOfResult(each.function) >= rankOfResult(other.function)));
}

function userDefinedRank(program: RoutineModel, value: Value, target: Type): Rank {
  if (conversionsOf(program, value, target).length > 0) return surely(USER_DEFINED);
  const source = asParameter(value.type);
  if (target.kind === "class") {
    const converting = program.classes.constructorsOf(target.symbol).filter((each) => !each.has("explicit"));
    const call = { args: [{ value }], bindings: target.bindings, isStandardOnly: true };
    const viable = resolveOverload(program, converting, call);
    const mayHaveMore = target.symbol.members.some(({ fact }) => fact.kind === "using");
    return viable.some(({ isSure }) => isSure)
      ? surely(USER_DEFINED)
      : atMost(viable[0] || mayHaveMore ? USER_DEFINED : NONE);
  }
  const [from, to] = [roleOf(source), roleOf(target)];
  if (from === "atomic") return atMost(standardRank(program, { type: contentOf(source) }, target).most && USER_DEFINED);
  const isText = to === "string" || typeKey(target).endsWith("string_view");
  if (isText && source.kind === "pointer") return (isBuiltin(source.to, "char") ? surely : atMost)(USER_DEFINED);
  // Other library types convert among themselves, and a wrapper takes anything.
  const isOpen = isText
    ? from === "string" || from === "value"
    : (to && from === to) || to === "wrapper" || to === "callable" || to === "value";
  const isEmpty = to === "smart-pointer" && isBuiltin(source, "nullptr_t");
  return atMost(isOpen || isEmpty || (from === "value" && !typeKey(source).startsWith("std::")) ? USER_DEFINED : NONE);
}

/** `isStandardOnly` is for the argument of a converting constructor: one conversion is never built on another. */
export function rankOf(program: RoutineModel, value: Value, parameter: Type, isStandardOnly = false): Rank {
  const target = withoutReference(parameter);
  const binding = parameter.kind === "reference" ? Number(!isConst(target)) : undefined;
  if (value.callable && target.kind !== "class") {
    const takesCode = [target, contentOf(target)].some((each) => each.kind === "function" || each.kind === "parameter");
    return { ...atMost(takesCode || isOpaque(target.kind === "pointer" ? target.to : target) ? EXACT : NONE), binding };
  }
  if (parameter.kind === "reference" && (binding || parameter.rvalue)) {
    const { least, most } = relatedRank(program, value.type, target);
    const suits = value.category && (value.category !== "lvalue") === Boolean(parameter.rvalue);
    const fits = isConst(value.type) && binding && !isOpaque(target) ? false : suits;
    // An lvalue reference binds to no converted copy, and an rvalue reference to no lvalue of its own type.
    if (fits === false && (least > NONE || !parameter.rvalue) && target.kind !== "unknown") return surely(NONE);
    if (most > NONE || !parameter.rvalue) return { least: fits ? least : NONE, most, binding };
  }
  const standard = value.callable ? surely(NONE) : standardRank(program, value, target);
  const { least, most } = standard.least || isStandardOnly ? standard : userDefinedRank(program, value, target);
  return { least, most: Math.max(standard.most, most), binding };
}
