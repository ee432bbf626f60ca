import { only, unique } from "../../../core/collections.js";
import { contains, nodesOf } from "../../../frontend/facts/walk.js";
import type { Location } from "../../../model/files/source-file.js";
import { isInSomeMacro } from "../../../model/files/macro-texts.js";
import type { ClassSymbol, VariableDeclaration } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import { tokenize } from "../../../frontend/syntax/lexer.js";
import type { Rewrite } from "../../rule.js";
import { isPlain } from "../../support/declaration-text.js";
import { insert, removeDeclaration, replace } from "../../support/editing.js";
import { code } from "../../support/wording.js";

/** A class that is a template only so that a header may define its static members. */
export interface DummyTemplate {
  symbol: ClassSymbol;
  members: { declaration: VariableDeclaration; definition: VariableDeclaration }[];
  /** The `<...>` of each use. */
  argumentLists: Location[];
}

/** Undefined when the name is written other than with a plain argument list. */
function argumentListsOf(program: Program, { entry, name }: ClassSymbol): Location[] | undefined {
  if (program.mentions.unreadFiles(name).length > 0) return undefined;
  if (isInSomeMacro(program, name)) return undefined;
  const lists: Location[] = [];
  for (const file of program.mentions.filesWithWord(name)) {
    const tokens = tokenize(file.text);
    for (const [index, token] of tokens.entries()) {
      if (token.text !== name || (file === entry.file && contains(entry.fact, token))) continue;
      const closer = tokens.slice(index + 2, index + 4).find(({ text }) => text === ">");
      if (tokens[index + 1]?.text !== "<" || !closer) return undefined;
      lists.push(file.at({ start: token.end, end: closer.end }));
    }
  }
  return lists;
}

export function asDummyTemplate(program: Program, symbol: ClassSymbol): DummyTemplate | undefined {
  const { file, fact } = symbol.entry;
  if (only(fact.templates ?? [])?.length !== 1 || fact.args || fact.inMacro || fact.incomplete) return undefined;
  if (file.kind !== "header" || fact.bases.length > 0 || fact.condition) return undefined;
  const members = symbol.members.flatMap((entry) => {
    const declaration = program.entities.variableOf(entry);
    const definition = declaration && only(declaration.symbol.declarations.slice(1));
    return definition?.file === file && !definition.fact.inMacro && declaration ? { declaration, definition } : [];
  });
  if (members.length === 0 || members.length < symbol.members.length) return undefined;
  const usesParameter = ({ fact: { templates, start, end, nameSpan } }: VariableDeclaration): boolean => {
    const parameter = (templates ?? fact.templates)?.[0]?.[0];
    const text = `${file.text.slice(start, nameSpan.start)} ${file.text.slice(nameSpan.end, end)}`;
    return tokenize(text).some((token) => token.text === parameter);
  };
  if (members.some(({ declaration, definition }) => usesParameter(declaration) || usesParameter(definition)))
    return undefined;
  const argumentLists = argumentListsOf(program, symbol)?.filter(
    (list) => list.file !== file || !members.some(({ definition }) => contains(definition.fact.nameSpan, list)),
  );
  // A template that is given different arguments keeps a variable for each, so it is no dummy.
  const spellings = unique((argumentLists ?? []).map((list) => list.file.textOf(list).replace(/\s/g, "")));
  return argumentLists && /^<(void|int|0|true)?>$/.test(only(spellings) ?? "")
    ? { symbol, members, argumentLists }
    : undefined;
}

export function dropDummyTemplate({ symbol, members, argumentLists }: DummyTemplate): Rewrite | undefined {
  const { file, fact } = symbol.entry;
  const canMove = ({ declaration, definition }: DummyTemplate["members"][number]): boolean =>
    isPlain(file, declaration.fact) &&
    isPlain(file, definition.fact) &&
    !declaration.initializer &&
    definition.initializer?.style !== "parentheses" &&
    // What the initializer names may be declared after the class.
    nodesOf(definition.initializer?.args ?? [], "name").length === 0;
  if (fact.templateStart === undefined || !members.every(canMove)) return undefined;
  return {
    safety: "unsafe",
    title: `Make ${code(symbol.name)} a plain class with ${code("inline")} members`,
    changes: [
      replace(file.at({ start: fact.templateStart, end: fact.start }), ""),
      ...members.flatMap(({ declaration, definition }) => [
        insert(file, declaration.fact.start, "inline "),
        insert(
          file,
          declaration.fact.nameSpan.end,
          file.text.slice(definition.fact.nameSpan.end, definition.fact.end - 1),
        ),
        removeDeclaration(definition),
      ]),
      ...argumentLists.map((list) => replace(list, "")),
    ],
  };
}
