import { only } from "../../core/collections.js";
import { contentOf, libraryTraits, roleOf } from "../library/library-types.js";
import type { FunctionSymbol } from "../symbols/symbols.js";
import {
  type Bindings,
  isBuiltin,
  isConcrete,
  isScalar,
  type Type,
  typeKey,
  withoutReference,
} from "../symbols/type.js";
import type { Argument } from "./conversions.js";
import type { Value } from "./event.js";
import type { RoutineModel } from "./routine-model.js";

/** How well an argument fits a parameter, worst first. */
const [IMPOSSIBLE, USER_CONVERSION, STANDARD_CONVERSION, PROMOTION, DEDUCED, EXACT] = [0, 1, 2, 3, 4, 5];
const UNDECIDED = -1;

function acceptsCount({ declarations }: FunctionSymbol, count: number): boolean {
  return declarations.some(({ signature: { parameters } }) => {
    const required = parameters.filter((parameter) => !parameter.default && !parameter.variadic).length;
    return count >= required && (count <= parameters.length || Boolean(parameters.at(-1)?.variadic));
  });
}

function fitOfScalars(program: RoutineModel, source: Type, target: Type): number {
  if (target.kind === "pointer") {
    if (source.kind !== "pointer")
      return isBuiltin(source, "nullptr_t")
        ? STANDARD_CONVERSION
        : isBuiltin(source, "int")
          ? USER_CONVERSION
          : IMPOSSIBLE;
    if (isBuiltin(target.to, "void")) return STANDARD_CONVERSION;
    if (!isConcrete(source) || !isConcrete(target)) return UNDECIDED;
    if (source.to.kind === "class" && target.to.kind === "class") {
      return program.classes.derivesFrom(source.to, target.to.symbol) ? STANDARD_CONVERSION : IMPOSSIBLE;
    }
    return source.to.kind === "builtin" || target.to.kind === "builtin" ? IMPOSSIBLE : UNDECIDED;
  }
  if (target.kind === "enum") return IMPOSSIBLE;
  if (source.kind === "pointer") return isBuiltin(target, "bool") ? STANDARD_CONVERSION : IMPOSSIBLE;
  if (source.kind === "enum" && source.entry.fact.scoped) return IMPOSSIBLE;
  const promoted =
    source.kind === "enum" || /bool|char|short/.test(typeKey(source))
      ? "int"
      : isBuiltin(source, "float")
        ? "double"
        : "";
  return isBuiltin(target, promoted) ? PROMOTION : STANDARD_CONVERSION;
}

function fitOf(program: RoutineModel, { type: given, place, callable }: Value, parameter: Type): number {
  const target = withoutReference(parameter);
  const source: Type = given.kind === "array" ? { kind: "pointer", to: given.to } : given;
  if (target.kind === "parameter") return DEDUCED;
  if (callable) return target.kind === "builtin" || roleOf(target) === "string" ? IMPOSSIBLE : UNDECIDED;
  if (source.kind === "unknown" || source.kind === "parameter" || target.kind === "unknown") return UNDECIDED;
  if (parameter.kind === "reference" && !parameter.rvalue && !target.const && given.const && place) return IMPOSSIBLE;
  if (typeKey(source) === typeKey(target)) return EXACT;
  if (isScalar(source) && isScalar(target)) return fitOfScalars(program, source, target);
  if (source.kind === "class" && target.kind === "class" && program.classes.derivesFrom(source, target.symbol)) {
    return source.symbol === target.symbol ? EXACT : STANDARD_CONVERSION;
  }
  if (source.kind === "class" && program.lookup.member(source, "operator cast").symbols.length > 0) return UNDECIDED;
  if (target.kind === "class") {
    const converts = program.classes
      .constructorsOf(target.symbol)
      .some((each) => !each.first.has("explicit") && acceptsCount(each, 1) && !program.classes.transferOf(each));
    return converts ? USER_CONVERSION : IMPOSSIBLE;
  }
  if (roleOf(source) === "atomic")
    return Math.min(fitOf(program, { type: contentOf(source) }, target), USER_CONVERSION);
  if (isScalar(target)) return source.kind === "class" || libraryTraits(source) ? IMPOSSIBLE : UNDECIDED;
  if (roleOf(target) === "string" || roleOf(target) === "sequence" || roleOf(target) === "map") {
    if (source.kind === "pointer" && roleOf(target) === "string") return USER_CONVERSION;
    if (source.kind === "class" || isScalar(source)) return IMPOSSIBLE;
  }
  return UNDECIDED;
}

/** Between `f()` and `f() const`, or `f(const T&)` and `f(T&&)`, the object's own nature decides. */
function tieBreak(
  program: RoutineModel,
  symbol: FunctionSymbol,
  args: Argument[],
  receiver: Value | undefined,
): number {
  const parameters = program.types.parametersOf(symbol.first);
  const byCategory = args.filter(({ value }, index) => {
    const parameter = parameters[index];
    if (parameter?.kind !== "reference") return false;
    return value.place
      ? !parameter.rvalue && Boolean(parameter.to.const) === Boolean(value.type.const)
      : parameter.rvalue;
  });
  const movesLvalue = args.some(
    ({ value }, index) => value.place && parameters[index]?.kind === "reference" && parameters[index].rvalue,
  );
  const sameConstness = symbol.first.is("const") === Boolean(receiver?.type.const);
  return byCategory.length + Number(sameConstness) - Number(movesLvalue) + Number(!symbol.first.fact.templates);
}

/** The overload that a call means, or undefined when the types at hand do not tell. */
export function chooseOverload(
  program: RoutineModel,
  candidates: FunctionSymbol[],
  args: Argument[],
  bindings?: Bindings,
  receiver?: Value,
): FunctionSymbol | undefined {
  if (args.some(({ isPack }) => isPack))
    return only(candidates.filter((each) => !program.classes.transferOf(each) && !each.first.is("delete")));
  const scored = candidates
    .filter((symbol) => acceptsCount(symbol, args.length) && !symbol.first.fact.args)
    .map((symbol) => {
      const parameters = program.types.parametersOf(symbol.first, bindings);
      const fits = args.map(({ value }, index) =>
        parameters[index] ? fitOf(program, value, parameters[index]) : USER_CONVERSION,
      );
      return { symbol, fits, keys: parameters.slice(0, args.length).map((type) => typeKey(withoutReference(type))) };
    })
    .filter(({ fits }) => !fits.includes(IMPOSSIBLE));
  if (scored.length < 2) return scored[0]?.symbol;

  type Scored = (typeof scored)[number];
  const noWorse = (first: Scored, second: Scored): boolean =>
    first.fits.every((fit, index) => {
      const other = second.fits[index] ?? UNDECIDED;
      return (
        fit === EXACT ||
        first.keys[index] === second.keys[index] ||
        (fit !== UNDECIDED && other !== UNDECIDED && fit >= other)
      );
    });
  const best = scored
    .filter((candidate) => scored.every((other) => noWorse(candidate, other)))
    .map(({ symbol }) => symbol);
  if (best.length < 2) return best[0];
  const points = best.map((symbol) => tieBreak(program, symbol, args, receiver));
  return only(best.filter((_, index) => points[index] === Math.max(...points)));
}
