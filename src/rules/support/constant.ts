/** Makes an initializer a constant expression, where all that it lacks is the word `constexpr` on what it calls. */
import { only, unique } from "../../core/collections.js";
import { isAtLeast } from "../../core/standard.js";
import { statementsOf, walkAll } from "../../frontend/facts/walk.js";
import { wordSet } from "../../frontend/syntax/keywords.js";
import type { SourceFile } from "../../model/files/source-file.js";
import { isTemplated } from "../../model/symbols/site.js";
import type { FunctionDeclaration, VariableDeclaration, VariableSymbol } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import { type Event, staticRoot } from "../../model/evaluate/event.js";
import { effects } from "../../model/summaries/effects.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { elementOf, isBuiltin, isConst, isIntegral, type Type } from "../../model/symbols/type.js";
import type { Change, Rewrite } from "../rule.js";
import { insert, replace } from "./editing.js";
import { nameOf } from "./wording.js";

const ARITHMETIC = wordSet("name literal unary binary conditional call list block return");
const FROM_CPP14 = wordSet("expression assign declaration if loop break continue");

const isNumber = (type: Type): boolean => type.kind === "enum" || (type.kind === "builtin" && !isBuiltin(type, "void"));

function hasConstantShape({ head, kind, file }: Routine): boolean {
  const isRelaxed = isAtLeast(file.standard, "c++14");
  const statements = statementsOf(head.definition?.body?.block);
  let fits = isRelaxed || !head.definition || statements.length === (kind === "constructor" ? 0 : 1);
  walkAll(head.code, (node) => {
    fits &&= ARITHMETIC.has(node.kind) || (isRelaxed && FROM_CPP14.has(node.kind));
    if (node.kind === "unary") fits &&= isRelaxed || !/\+\+|--/.test(node.op);
    if (node.kind === "declaration") fits &&= node.variables.every(({ initializer }) => initializer);
  });
  return fits;
}

/** `constexpr` implies `inline`, so the function must be declared nowhere but where it is defined. */
function canBeConstexpr(program: Program, routine: Routine, definition: FunctionDeclaration): boolean {
  const { classes, types, mentions } = program;
  const { symbol, file } = definition;
  const { thisType } = routine.head;
  if (symbol.declarations.some((each) => each.file !== file || each.fact.inMacro || isTemplated(each))) return false;
  if (mentions.unreadFiles(symbol.name).length > 0 || !types.parametersOf(definition).every(isNumber)) return false;
  if (!thisType) return isNumber(types.returnOf(definition));
  const isSet = (field: VariableSymbol): boolean =>
    field.first.initializer !== undefined ||
    Boolean(definition.body?.initializers.some(({ target }) => target.name === field.name));
  return (
    symbol.isConstructor &&
    thisType.symbol.entry.fact.bases.length === 0 &&
    program.initialization.destructionOf(thisType) === "trivial" &&
    classes.fieldsOf(thisType.symbol).every((field) => isNumber(types.ofVariable(field)) && isSet(field))
  );
}

function isConstantEvent(program: Program, event: Event): boolean {
  if (event.kind === "call") return event.timing === "now" && event.callee !== undefined;
  if (event.kind === "declare") return event.local.storage === "automatic" && isNumber(event.local.type);
  if (event.kind !== "access") return false;
  const { root } = event.place;
  if (!staticRoot(event.place)) return root === "this" || root.storage === "automatic";
  if (root === "this" || root.kind !== "variable") return false;
  const { first } = root;
  const isFolded = first.has("constexpr") || (isConst(event.type) && isIntegral(event.type));
  return isFolded && first.initializer !== undefined && program.initialization.of(first) === "constant";
}

const compileTimeEvents = effects<Program>({
  select: (event) => event,
  placeOf: () => undefined,
  follows: (_, callee) => hasConstantShape(callee),
});

function addConstexpr(file: SourceFile, start: number): Change {
  const specifiers = /^((static|inline|explicit)\s+)*/.exec(file.text.slice(start, start + 40))?.[0] ?? "";
  return insert(file, start + specifiers.length, "constexpr ");
}

/** The keyword makes the compiler hold the variable to it. A mutable one has no such keyword before C++20. */
function markVariable({ types }: Program, definition: VariableDeclaration): Change[] {
  const { file, fact, symbol } = definition;
  const qualifier = /\bconst\b/.exec(file.text.slice(fact.start, fact.typeSpan.start));
  if (qualifier && symbol.parent.kind !== "class" && isConst(types.ofDeclaration(definition))) {
    const start = fact.start + qualifier.index;
    return [replace(file.at({ start, end: start + "const".length }), "constexpr")];
  }
  return isAtLeast(file.standard, "c++20") ? [insert(file, fact.start, "constinit ")] : [];
}

export function makeConstant(program: Program, variable: VariableSymbol): Rewrite | undefined {
  const definition = only(variable.definitions);
  if (!definition || definition.fact.inMacro || definition.fact.sharesDeclaration) return undefined;
  const type = elementOf(program.types.ofDeclaration(definition));
  if (
    !isAtLeast(definition.file.standard, "c++11") ||
    definition.fact.templates ||
    !(isNumber(type) || type.kind === "class")
  )
    return undefined;
  const initializer = program.routines.ofInitializer(definition);
  const events = compileTimeEvents(program)
    .of(initializer)
    .map(({ event }) => event);
  if (!events.every((event) => isConstantEvent(program, event))) return undefined;
  const called = unique(events.flatMap((event) => (event.kind === "call" && event.callee) || []));
  if (![initializer, ...called].every(hasConstantShape)) return undefined;
  const changes: Change[] = [];
  for (const routine of called) {
    const callee = routine.head.definition;
    if (!callee) continue;
    if (!program.linkage.precedes(callee, definition, definition.file)) return undefined;
    if (callee.symbol.has("constexpr")) continue;
    // A member function is not defined until its class is complete.
    if (definition.scope.kind === "class" || !canBeConstexpr(program, routine, callee)) return undefined;
    changes.push(...callee.symbol.declarations.map(({ file, fact }) => addConstexpr(file, fact.start)));
  }
  if (changes.length === 0) return undefined;
  // A compiler gives up on a long loop, and rejects an overflow.
  const hasLoop = events.some(({ context }) => context.loops.length > 0);
  return {
    safety: hasLoop ? "unsafe" : "safe",
    title: `Initialize ${nameOf(variable)} at compile time`,
    changes: [...changes, ...markVariable(program, definition)],
  };
}
