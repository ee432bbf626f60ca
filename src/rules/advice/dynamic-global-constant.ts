import { only, unique } from "../../core/collections.js";
import { isAtLeast } from "../../core/standard.js";
import { statementsOf } from "../../frontend/facts/walk.js";
import { staticRoot } from "../../model/evaluate/event.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { roleOf } from "../../model/library/library-types.js";
import { variableDeclarationsIn } from "../../model/names/static-variables.js";
import { type Use, usesOf } from "../../model/odr/variable-uses.js";
import type { Program } from "../../model/program.js";
import { isTemplated } from "../../model/symbols/site.js";
import type { FunctionSymbol, VariableDeclaration } from "../../model/symbols/symbols.js";
import { isConst, type Type, withoutReference } from "../../model/symbols/type.js";
import type { Problem, Rewrite, Rule } from "../rule.js";
import { wrapInAccessor } from "../support/accessor.js";
import { makeConstant } from "../support/constant.js";
import { isPlain } from "../support/declaration-text.js";
import { allOrNothing, ensureInclude, replaceBeforeName } from "../support/editing.js";
import { occurrencesOf } from "../support/occurrences.js";
import { code, describeRoutine, identityOf, nameOf } from "../support/wording.js";
import { effects } from "../../model/summaries/effects.js";
import { mayReadTheMoment } from "../../model/guesses/outside-names.js";

export const dynamicGlobalConstant: Rule = {
  id: "dynamic-global-constant",
  family: "advice",
  severity: "note",
  summary: "A constant is built at start-up, or copied on each call, where it need not be.",

  *check(program, file) {
    const { types, initialization, usage } = program;
    const constants = variableDeclarationsIn(program, file).filter(
      (each) => each.fact.initializer !== undefined && !each.has("constexpr") && isConst(types.ofDeclaration(each)),
    );
    for (const definition of constants) {
      const { symbol, fact, location } = definition;
      if (fact.inMacro || symbol.storage !== "static" || initialization.of(definition) !== "dynamic") continue;
      if (isTemplated(definition, symbol.parent) || mustRunAtStartUp(program, definition)) continue;
      yield {
        at: location,
        message: `The constant ${nameOf(symbol)} is built at start-up`,
        consequence: "Every run pays for it, and another file's initializer may read it before it has its value.",
        symbols: [identityOf(symbol)],
        trace: [{ at: location, note: `the initializer of ${nameOf(symbol)} is not a constant expression` }],
        rewrite: () =>
          makeConstant(program, symbol) ??
          asStringView(program, definition) ??
          (copiesChangingState(program, definition) ? undefined : wrapInAccessor(program, symbol)),
      };
    }
    const strings = constants.filter((each) => isStdString(types.ofDeclaration(each)));
    const routines = [
      ...usage.routinesWith("static-local", file),
      ...strings.flatMap(({ symbol }) => usage.routinesUsing(symbol)),
    ];
    for (const routine of unique(routines)) yield* copyingGetter(program, routine);
  },
};

const isStdString = (type: Type): boolean => type.kind === "external" && /^std::\w*string$/.test(type.name);

const startUpEffects = effects<Program>({
  select: (event) =>
    event.kind === "call"
      ? !event.callee && mayReadTheMoment(event.name)
      : event.kind === "access" && event.mode === "write",
  trim: (place) => (staticRoot(place) ? { root: place.root, path: [] } : place),
});

/** Whether a constant exists for its initializer's effects, as a registration does, or records how the program began. */
function mustRunAtStartUp(program: Program, definition: VariableDeclaration): boolean {
  const { symbol } = definition;
  if (symbol.declarations.length === 1 && program.usage.routinesUsing(symbol).length === 0)
    return !isStdString(program.types.ofDeclaration(definition));
  return startUpEffects(program)
    .of(program.routines.ofInitializer(definition))
    .some(({ place }) => place?.root !== symbol);
}

const staticsRead = effects<Program>({ select: (event) => event.kind === "access" && event.mode === "read" });

/** On first use, the constant would get what another static holds by then. */
function copiesChangingState(program: Program, definition: VariableDeclaration): boolean {
  return staticsRead(program)
    .of(program.routines.ofInitializer(definition))
    .flatMap(({ place }) => staticRoot(place) ?? [])
    .some((read) => read !== definition.symbol && !isConst(withoutReference(program.types.ofVariable(read))));
}

/** The use means the same, and compiles, with a view in the string's place. */
function suitsView({ node, routine }: Use): boolean {
  const parent = routine.parentOf(node);
  if (parent?.kind === "member") return /^(size|length|empty|front|back)$/.test(parent.member.name);
  if (parent?.kind !== "binary") return false;
  const other = parent.left === node ? parent.right : parent.left;
  const type = routine.typeAt(other);
  if (parent.op === "<<") return roleOf(type) === "stream";
  return /^[=!]=$/.test(parent.op) && (other.kind === "literal" || isStdString(type));
}

function asStringView(program: Program, definition: VariableDeclaration): Rewrite | undefined {
  const { file, fact, symbol, initializer } = definition;
  const value = only(initializer?.args ?? []);
  if (!isAtLeast(file.standard, "c++17") || value?.kind !== "literal" || symbol.declarations.length > 1)
    return undefined;
  const change = replaceBeforeName(definition, /\bconst\s+(std::)?string\b/, "constexpr std::string_view");
  if (!change || !isPlain(file, fact) || !/^"[^]*"$/.test(file.textOf(value))) return undefined;
  const uses = [...usesOf(program, symbol)];
  if (occurrencesOf(program, symbol)?.length !== uses.length || !uses.every(suitsView)) return undefined;
  return {
    safety: "unsafe",
    title: `Make ${nameOf(symbol)} a ${code("constexpr std::string_view")}`,
    changes: [...ensureInclude(file, "string_view"), change],
  };
}

function* copyingGetter(program: Program, routine: Routine): Generator<Problem> {
  const { definition } = routine.head;
  const statements = statementsOf(definition?.body?.block);
  const last = statements.at(-1);
  if (!definition || definition.fact.inMacro || last?.kind !== "return" || last.value?.kind !== "name") return;
  if (statements.length > 2 || (statements.length === 2 && statements[0]?.kind !== "declaration")) return;
  // The signature of a virtual function, or of a callback, is not its own to choose.
  if (!isStdString(program.types.returnOf(definition)) || program.usage.escapes(definition.symbol)) return;
  const source = routine.variableNamedBy(last.value);
  const type = source && program.types.ofVariable(source);
  if (source?.storage !== "static" || !type || !isConst(type) || !isStdString(type)) return;
  yield {
    at: routine.location,
    message: `${describeRoutine(routine)} copies the constant string ${nameOf(source)} on each call`,
    consequence: "Each call copies, and may allocate, for text that never changes.",
    symbols: [identityOf(routine), identityOf(source)],
    trace: [
      { at: source.location, note: `${nameOf(source)} is constant and outlives the call` },
      { at: routine.file.at(last), note: "it is returned by value" },
    ],
    rewrite: () => returnReference(definition.symbol),
  };
}

function returnReference({ declarations }: FunctionSymbol): Rewrite | undefined {
  const type = /(?<![\w:])(?:const\s+)?((?:std::)?\w*string)(?=\s+$)/;
  return allOrNothing(
    "Return a reference to the constant",
    declarations.map((each) => replaceBeforeName(each, type, "const $1&")),
  );
}
