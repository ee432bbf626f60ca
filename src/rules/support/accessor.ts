import { only } from "../../core/collections.js";
import { isAtLeast } from "../../core/standard.js";
import type { Initializer, Layout } from "../../frontend/facts/code.js";
import { staticRoot } from "../../model/evaluate/event.js";
import type { SourceFile } from "../../model/files/source-file.js";
import type { VariableDeclaration, VariableSymbol } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import { effects } from "../../model/summaries/effects.js";
import { withAuto } from "../../model/types/resolver.js";
import type { Change, Rewrite } from "../rule.js";
import { isPlain, typeTextOf } from "./declaration-text.js";
import { freshName, insert, linesAt, movedText, replace } from "./editing.js";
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
  const head = [
    ...(isImplicitlyInternal ? ["static"] : kept),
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

const namedStatics = effects<Program>({
  select: (event) => event.kind === "access" && staticRoot(event.place),
  placeOf: () => undefined,
});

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
  // It would call its own accessor while that is still building it.
  const named = namedStatics(program).of(program.routines.ofInitializer(definition));
  if (named.some(({ label }) => label === variable)) return undefined;
  const uses = occurrencesOf(program, variable);
  if (!uses) return undefined;
  return {
    safety: "unsafe",
    title: `Build ${nameOf(variable)} on first use, ${leaks ? "and never destroy it" : "inside an accessor"}`,
    changes: [
      ...variable.declarations.map((declaration) => asAccessor(declaration, definition, leaks)),
      ...uses.map(({ file, end }) => insert(file, end, "()")),
    ],
  };
}
