import { only } from "../../core/collections.js";
import type { VariableDeclaration, VariableSymbol } from "../../program/names/symbols.js";
import type { Program } from "../../program/program.js";
import { reach } from "../../program/routines/reach.js";
import { withAuto } from "../../program/types/resolver.js";
import type { Change, Rewrite } from "../rule.js";
import { isPlain, typeTextOf } from "./declarations.js";
import { freshName, insert, linesAt, movedText, replace } from "./editing.js";
import { occurrencesOf } from "./occurrences.js";
import { nameOf } from "./wording.js";

function asAccessor(declaration: VariableDeclaration, isDefinition: boolean): Change {
  const { file, fact, scope } = declaration;
  const type = typeTextOf(file, fact);
  const kept = fact.specifiers.filter((word) => word === "static" || (word === "inline" && scope.kind === "namespace"));
  const head = [...kept, type.endsWith("&") ? type : `${type}&`, `${file.textOf(fact.nameSpan)}()`].join(" ");
  if (!isDefinition) return replace(file.at(fact), `${head};`);
  const name = freshName(file, "value", "object", "storage");
  const initializer = movedText(file, { start: fact.nameSpan.end, end: fact.end }, 1);
  return replace(
    file.at(fact),
    linesAt(file, fact.start, [`${head} {`, `\tstatic ${type} ${name}${initializer}`, `\treturn ${name};`, "}"]),
  );
}

/** Replaces a variable by a function of the same name that builds it on first use, and calls that at every use. */
export function wrapInAccessor(program: Program, variable: VariableSymbol): Rewrite | undefined {
  const definition = only(variable.definitions);
  const canRewrite = ({ file, fact }: VariableDeclaration): boolean =>
    isPlain(file, fact) &&
    !withAuto(fact.type) &&
    !fact.specifiers.includes('extern "C"') &&
    !(fact.templates && !fact.qualifier);
  if (!definition || !variable.declarations.every(canRewrite)) return undefined;
  for (const { event } of reach(program, program.routines.ofInitializer(definition))) {
    // It would then call its own accessor while that is still building it.
    if (event.kind === "access" && event.place.root === variable) return undefined;
  }
  const uses = occurrencesOf(program, variable);
  if (!uses) return undefined;
  return {
    safety: "unsafe",
    title: `Build ${nameOf(variable)} on first use, inside an accessor`,
    changes: [
      ...variable.declarations.map((declaration) => asAccessor(declaration, declaration === definition)),
      ...uses.map(({ file, end }) => insert(file, end, "()")),
    ],
  };
}
