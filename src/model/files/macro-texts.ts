/** Searches of every macro's replacement text, in every `#if` arm, for what an unexpanded macro may do. */
import { append } from "../../core/collections.js";
import { survey } from "../reuse/question.js";
import type { FileModel } from "./file-model.js";

/** `type Class::name` before what may follow the name in a definition. */
const MEMBER_DEFINITION =
  /(?<!\b(?:return|else|case|do))(?:[\w>]\s|[*&])\s*[\w#:]+\s*(?:<[^;{}]*?>\s*)?::\s*([\w$]+)\s*(?=;|=[^=]|[({[)]|$)/g;

function allReplacements({ includes }: FileModel): Map<string, string[]> {
  const macros = new Map<string, string[]>();
  for (const { scan } of includes.files) {
    for (const each of scan.directives)
      if (each.kind === "define") append(macros, each.macro.name, each.macro.replacement);
  }
  return macros;
}

const textsOf = (program: FileModel): string[] => [...program.own(allReplacements).values()].flat();

/** Every replacement of the macro of this name. */
export const replacementsOf = survey(
  "replacements",
  (program: FileModel) => (name) => program.own(allReplacements).get(name) ?? [],
  (texts) => JSON.stringify(texts),
);

export const isInSomeMacro = survey("text in a macro", (program: FileModel) => {
  const texts = textsOf(program);
  return (part) => texts.some((text) => text.includes(part));
});

export const isAssignedInMacro = survey("assigned in a macro", (program: FileModel) => {
  const names = new Set(textsOf(program).flatMap((text) => text.match(/(?<![\w$])[\w$]+(?=\s*=)/g) ?? []));
  return (name) => names.has(name);
});

export const isMemberDefinedInMacro = survey("member defined in a macro", (program: FileModel) => {
  const matches = textsOf(program).flatMap((text) =>
    text.includes("::") ? [...text.matchAll(MEMBER_DEFINITION)] : [],
  );
  const names = new Set(matches.map(([, member]) => member));
  return (name) => names.has(name);
});
