import { only } from "../../core/collections.js";
import { isAtLeast } from "../../core/standard.js";
import type { Initializer, Layout } from "../../frontend/facts/code.js";
import { localsIn, namesSpelled } from "../../frontend/facts/expression-shapes.js";
import type { Code } from "../../frontend/facts/walk.js";
import { staticRoot } from "../../model/evaluate/event.js";
import type { Routine } from "../../model/evaluate/routine.js";
import type { SourceFile } from "../../model/files/source-file.js";
import type { VariableDeclaration, VariableSymbol } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import { effects } from "../../model/summaries/effects.js";
import { withAuto } from "../../model/types/resolver.js";
import type { Change, Rewrite } from "../rule.js";
import { isBlindCall } from "./blind-calls.js";
import { isPlain, typeTextOf } from "./declaration-text.js";
import { freshName, insert, linesAt, movedText, replace } from "./editing.js";
import { isSpelledByMacro } from "./macro-spellings.js";
import { occurrencesOf } from "./occurrences.js";
import { nameOf } from "./wording.js";

/** `*new T(...)`, with the arguments that a declaration gives its variable. */
export function leakedObject(
  file: SourceFile,
  layout: Layout,
  initializer: Initializer | undefined,
  depth = 0,
): string {
  const text = initializer ? movedText(file, initializer, depth).replace(/^=\s*/, "") : "()";
  return `*new ${typeTextOf(file, layout)}${initializer?.style === "equals" ? `(${text})` : text}`;
}

/** `[2][3]` for an array, with a first bound that its initializer implies filled in. Undefined when that is not known. */
function boundsOf({ file, fact, initializer }: VariableDeclaration): string | undefined {
  const written = file.text.slice(fact.nameSpan.end, fact.declaratorSpan.end).trim();
  if (!/^(\[[^\]]*\])*$/.test(written)) return undefined;
  if (!written.startsWith("[]")) return written;
  const items = initializer?.style === "braces" ? initializer.args : [];
  // Without inner braces, several items may go into one element.
  const isFlat = written === "[]" && fact.type.kind === "array" && fact.type.to.kind !== "named";
  const isOneEach = isFlat || items.every(({ kind }) => kind === "list") || /string/i.test(file.textOf(fact.typeSpan));
  return items.length > 0 && isOneEach ? `[${items.length}]${written.slice(2)}` : undefined;
}

function asAccessor(declaration: VariableDeclaration, definition: VariableDeclaration, leaks: boolean): Change {
  const { file, fact, scope } = declaration;
  const type = typeTextOf(file, fact);
  const bounds = boundsOf(declaration) ?? boundsOf(definition);
  const kept = fact.specifiers.filter((word) => word === "static" || (word === "inline" && scope.kind === "namespace"));
  const call = `${file.textOf(fact.nameSpan)}()`;
  const reference = type.endsWith("&") ? type : `${type}&`;
  // A constant has internal linkage without saying so, and a function in a header must say how it is shared.
  const isImplicitlyInternal = declaration.symbol.isInternal && kept.length === 0 && !declaration.inUnnamedNamespace;
  // Compilers warn each includer that does not call an internal function, unless that is `inline`.
  const needsInline = declaration.symbol.isInternal && file.isIncluded && scope.kind === "namespace";
  const head = [
    ...new Set([...(isImplicitlyInternal ? ["static"] : kept), ...(needsInline ? ["inline"] : [])]),
    bounds ? `${type} (&${call})${bounds}` : `${reference} ${call}`,
  ].join(" ");
  if (declaration !== definition) return replace(file.at(fact), `${head};`);
  const name = freshName(file, "value", "object", "storage");
  const variable = leaks
    ? `${reference} ${name} = ${leakedObject(file, fact, declaration.initializer, 1)};`
    : `${type} ${name}${movedText(file, { start: fact.nameSpan.end, end: fact.end }, 1)}`;
  return replace(
    file.at(fact),
    linesAt(file, fact.start, [`${head} {`, `\tstatic ${variable}`, `\treturn ${name};`, "}"]),
  );
}

/** Labelled with the static that is named. A call whose target is in doubt may name any. */
const staticsNamed = effects<Program>({
  select: (event, program) => (event.kind === "access" ? staticRoot(event.place) : isBlindCall(program, event)),
  placeOf: () => undefined,
  // An initializer may wait for a thread that it starts.
  follows: ({ timing }) => timing !== "exit",
});

/** Whether building the variable may call its own accessor, which is a deadlock or an abort. */
function mayReenter(program: Program, definition: VariableDeclaration): boolean {
  const named = staticsNamed(program).of(program.routines.ofInitializer(definition));
  return named.some(({ label }) => label === definition.symbol || label === true);
}

const staticsWritten = effects<Program>({ select: (event) => event.kind === "access" && event.mode === "write" });

/** Such an object, a registrar for one, is built for what that does. On first use may be too late, or never. */
function setsOtherStatics(program: Program, definition: VariableDeclaration): boolean {
  const written = staticsWritten(program).of(program.routines.ofInitializer(definition));
  return written.some(({ place }) => staticRoot(place) !== definition.symbol);
}

/** The address of a variable is a constant, and the result of its accessor is not. */
function isUsedAsConstant(program: Program, variable: VariableSymbol): boolean {
  const isNamedIn = (routine: Routine, code: Code[]): boolean =>
    namesSpelled(code, variable.name).some((node) => routine.variableNamedBy(node) === variable);
  const needsConstant = ({ specifiers }: { specifiers: string[] }): boolean =>
    specifiers.some((word) => /^const(expr|init|eval)$/.test(word));
  return program.usage.routinesUsing(variable).some((routine) => {
    const { code, definition, variable: user } = routine.head;
    const declarations = user?.kind === "variable" ? user.declarations : (definition?.symbol.declarations ?? []);
    const isConstant =
      declarations.some(({ fact }) => needsConstant(fact)) ||
      (routine.kind === "initializer" && program.initialization.ofRoutine(routine) === "constant");
    const constants = localsIn(code).filter(needsConstant);
    return isNamedIn(routine, isConstant ? code : constants.flatMap(({ initializer }) => initializer?.args ?? []));
  });
}

/**
 * Replaces a variable by a function of the same name that builds it on first use, and calls that at every use.
 * With `leaks`, the object is never destroyed.
 */
export function wrapInAccessor(program: Program, variable: VariableSymbol, leaks = false): Rewrite | undefined {
  const definition = only(variable.definitions);
  const bounds = definition && boundsOf(definition);
  const mayDeduce = variable.declarations.length === 1 && isAtLeast(variable.first.file.standard, "c++14");
  const canRewrite = ({ file, fact }: VariableDeclaration): boolean =>
    isPlain(file, bounds ? { ...fact, declaratorSpan: fact.nameSpan } : fact) &&
    !file.text.slice(fact.start, fact.nameSpan.start).endsWith("(") &&
    (mayDeduce || !withAuto(fact.type)) &&
    !fact.specifiers.includes('extern "C"') &&
    !(fact.templates && !fact.qualifier);
  if (!definition || bounds === undefined || (bounds && leaks) || !variable.declarations.every(canRewrite))
    return undefined;
  if (variable.isThreadLocal || mayReenter(program, definition) || isUsedAsConstant(program, variable))
    return undefined;
  if (leaks && setsOtherStatics(program, definition)) return undefined;
  const uses = occurrencesOf(program, variable);
  if (!uses || isSpelledByMacro(program, uses)) return undefined;
  return {
    safety: "unsafe",
    title: `Build ${nameOf(variable)} on first use, ${leaks ? "and never destroy it" : "inside an accessor"}`,
    changes: [
      ...variable.declarations.map((declaration) => asAccessor(declaration, definition, leaks)),
      ...uses.map(({ file, end }) => insert(file, end, "()")),
    ],
  };
}
