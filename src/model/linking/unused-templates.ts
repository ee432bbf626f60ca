/** Finds templates that no code instantiates. It goes by names alone, so any doubt counts as a use. */
import type { Name } from "../../frontend/facts/code.js";
import type { ClassFact, Declaration, FunctionFact, VariableFact } from "../../frontend/facts/facts.js";
import type { Directive } from "../../frontend/syntax/directive.js";
import { tokenize } from "../../frontend/syntax/lexer.js";
import { type Span, wordsIn } from "../../frontend/syntax/token.js";
import type { SourceFile } from "../files/source-file.js";
import type { LinkModel } from "./link-model.js";

type Templatable = ClassFact | FunctionFact | VariableFact;

const isTemplatable = (fact: Declaration): fact is Templatable =>
  fact.kind === "class" || fact.kind === "function" || fact.kind === "variable";

const holds = ({ start, end }: Span, offset: number): boolean => start <= offset && offset < end;

const partsOfName = ({ name, qualifier }: Name): string[] => [name, ...(qualifier ? partsOfName(qualifier) : [])];

/** Whether code spells a name outside the declarations of it and of its members. */
function isNamedIn(file: SourceFile, name: string): boolean {
  const own = file.declarations.filter(isTemplatable).filter((fact) => partsOfName(fact).includes(name));
  // An explicit instantiation has no `template <...>`, and one overload may call another.
  const declaring = own.flatMap((fact): Span[] => {
    if (fact.kind === "class") return fact.templates ? [fact] : [];
    return fact.name === name ? (fact.templates ? [fact.nameSpan] : []) : [fact];
  });
  if (declaring.length === 0) return true;
  return tokenize(file.text).some(({ text, start }) => text === name && !declaring.some((span) => holds(span, start)));
}

/** The names of which all must be used for the code of a template to be instantiated. */
function namesOf(fact: Templatable, file: SourceFile): string[] {
  if (!fact.templates?.some((head) => head.length > 0) || fact.inMacro) return [];
  if (fact.qualifier?.args) return [fact.qualifier.name];
  const owner = fact.qualifier ?? file.declarations[fact.parent ?? -1];
  const isConstructor = owner !== undefined && "name" in owner && owner.name === fact.name;
  // Operators, constructors and the functions behind a range-`for` or a structured binding are called without a name.
  return isConstructor || /^(operator\b|(begin|end|get)$)/.test(fact.name) ? [] : [fact.name];
}

function mayBeUsed({ mentions, includes }: LinkModel, name: string): boolean {
  const isInMacro = (directive: Directive): boolean =>
    directive.kind === "define" && wordsIn(directive.macro.replacement).includes(name);
  return (
    mentions.unreadFiles(name).length > 0 ||
    mentions.filesWithWord(name).some((user) => isNamedIn(user, name)) ||
    includes.files.some(({ directives }) => directives.some(isInMacro))
  );
}

export function isInUnusedTemplate(program: LinkModel, file: SourceFile, offset: number): boolean {
  const around = file.declarations.filter(isTemplatable).filter((fact) => holds(fact, offset));
  return around.flatMap((fact) => namesOf(fact, file)).some((name) => !mayBeUsed(program, name));
}
