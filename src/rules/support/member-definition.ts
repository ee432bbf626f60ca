import { isAtLeast } from "../../core/standard.js";
import { libraryTraits } from "../../model/library/library-types.js";
import { isTemplated } from "../../model/symbols/site.js";
import {
  type ClassSymbol,
  enclosingClasses,
  type Entry,
  type FunctionDeclaration,
  type VariableSymbol,
} from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import { withAuto } from "../../model/types/resolver.js";
import { elementOf, type Type } from "../../model/symbols/type.js";
import { tokenize } from "../../frontend/syntax/lexer.js";
import type { Change, Rewrite } from "../rule.js";
import { allOrNothing, endOfLine, indentationAt, insert, replace, replaceBeforeName, startOfLine } from "./editing.js";
import { addDefinition, unitToDefineIn } from "./one-definition.js";
import { code, nameOf } from "./wording.js";

/** From C++17. A member whose type is a class is left alone, as that may not be complete inside the class. */
export function makeInline(program: Program, member: VariableSymbol): Rewrite | undefined {
  const type = elementOf(program.types.ofVariable(member));
  // A class that is only declared counts as one from outside.
  const mayBeIncomplete = (part: Type): boolean =>
    part.kind === "class" || (part.kind === "external" && libraryTraits(part) === undefined);
  const holdsOurs = type.kind === "class" || (type.kind === "external" && type.args.some(mayBeIncomplete));
  if (!isAtLeast(member.first.file.standard, "c++17") || holdsOurs || member.first.fact.sharesDeclaration)
    return undefined;
  const change = replaceBeforeName(member.first, /(?<=\bstatic)\b/, " inline");
  return allOrNothing(`Make ${nameOf(member)} ${code("inline")}`, [change], "safe");
}

/** Spells a type of the class's scope for use outside it, where the names of its members need `owner`. */
function typeOutside(program: Program, member: VariableSymbol, owner: string, isDependent: boolean): string {
  const { file, fact } = member.first;
  if (withAuto(fact.type)) return `decltype(${owner}::${member.name})`;
  const classes = enclosingClasses(member.parent);
  const declarationsOf = (scope: ClassSymbol, name: string): Entry[] =>
    program.classes.lineageOf(program.types.ofClass(scope)).flatMap(({ symbol }) => symbol.entries.get(name) ?? []);
  const text = file.textOf(fact.typeSpan);
  const tokens = tokenize(text, { directives: false });
  return tokens.reduceRight((result, { text: word, start, end }, index) => {
    const level = classes.findIndex((each) => each.name === word || declarationsOf(each, word).length > 0);
    const home = classes[level];
    if (!home || tokens[index - 1]?.text === "::" || (home.name === word && text[end] === "<")) return result;
    const scope = level > 0 ? owner.split("::").slice(0, -level).join("::") : owner;
    const isType = declarationsOf(home, word).some(
      ({ fact: found }) => found.kind !== "variable" && "name" in found && found.name === word,
    );
    const keyword = isDependent && isType && tokens[index - 1]?.text !== "typename" ? "typename " : "";
    return result.slice(0, start) + (home.name === word ? scope : `${keyword}${scope}::${word}`) + result.slice(end);
  }, text);
}

/** The member's declaration as it must be written outside its class. */
function definitionText(program: Program, member: VariableSymbol, owner: string, initializer: string): string {
  const { file, fact } = member.first;
  const qualifiers = fact.specifiers.filter((word) => word === "constexpr" || word === "thread_local");
  const cv = file.text.slice(fact.start, fact.typeSpan.start).match(/\b(const|volatile)\b/g) ?? [];
  const between = file.text.slice(fact.typeSpan.end, fact.declaratorSpan.start);
  const gap = fact.sharesDeclaration
    ? `${/^\s*const\b/.exec(between)?.[0] ?? ""} `
    : between.replace(/\b(static|constexpr)\s*/g, "").replace(/\s+/g, " ");
  const [before, after] = [
    file.text.slice(fact.declaratorSpan.start, fact.nameSpan.start),
    file.text.slice(fact.nameSpan.end, fact.declaratorSpan.end),
  ];
  const type = typeOutside(program, member, owner, owner.includes("<"));
  return `${[...qualifiers, ...cv, type].join(" ")}${gap}${before}${owner}::${member.name}${after}${initializer};`;
}

/** `Outer::Inner`, without namespaces. */
const pathOf = (owner: ClassSymbol): string =>
  enclosingClasses(owner)
    .map(({ name }) => name)
    .reverse()
    .join("::");

/** The first member function of the class that a source file defines, outside any `#if`. */
function firstDefinedInSource(program: Program, owner: ClassSymbol): FunctionDeclaration | undefined {
  const definitions = program.classes
    .functionsOf(owner)
    .flatMap(({ symbol }) => symbol.definitions)
    .filter(
      ({ file, fact, symbol }) =>
        file.isUnit && fact.qualifier && symbol.parent === owner && !fact.condition && !fact.inMacro && !fact.templates,
    );
  return definitions.sort((left, right) => left.file.index - right.file.index || left.fact.start - right.fact.start)[0];
}

function afterClass({ entry: { file, fact } }: ClassSymbol, lines: string[]): Change {
  const indentation = indentationAt(file, fact.templateStart ?? fact.start);
  const semicolon = file.text.indexOf(";", fact.end);
  const rest = file.text.slice(semicolon + 1, endOfLine(file, semicolon));
  const offset = semicolon + 1 + (/^\s*\/\/.*/.exec(rest)?.[0].length ?? 0);
  return insert(file, offset, `\n${lines.map((line) => `\n${indentation}${line}`).join("")}`);
}

function afterTemplate(
  program: Program,
  member: VariableSymbol,
  owner: ClassSymbol,
  initializer: string,
): Change | undefined {
  const [outermost, ...inner] = enclosingClasses(owner).reverse();
  if (!outermost || inner.some(({ entry }) => entry.fact.templates)) return undefined;
  const { file, fact } = outermost.entry;
  if (fact.qualifier || fact.inMacro || fact.templateStart === undefined) return undefined;
  const head = file.text.slice(fact.templateStart, fact.start).trim();
  if (/=[^,]*[<(]/.test(head) || fact.templates?.[0]?.includes("")) return undefined;
  const names = fact.templates?.[0]?.map((name) =>
    new RegExp(String.raw`\.\.\.\s*${name}\b`).test(head) ? `${name}...` : name,
  );
  const self = fact.args ? file.textOf(fact.nameSpan) : `${outermost.name}<${names?.join(", ")}>`;
  const path = [self, ...inner.map(({ name }) => name)].join("::");
  return afterClass(outermost, [head.replace(/\s*=[^,>]*/g, ""), definitionText(program, member, path, initializer)]);
}

/** Above the comment lines that belong to the code at `offset`. */
function aboveComments({ file }: FunctionDeclaration, offset: number): number {
  let start = startOfLine(file, offset);
  while (start > 0 && /^\s*(\/\/|\/\*|\*)/.test(file.text.slice(startOfLine(file, start - 1), start)))
    start = startOfLine(file, start - 1);
  return start;
}

function inSourceFile(
  program: Program,
  member: VariableSymbol,
  owner: ClassSymbol,
  initializer: string,
): Change | undefined {
  const classes = enclosingClasses(owner);
  const outermost = classes.at(-1) ?? owner;
  if (classes.some(({ entry: { fact } }) => fact.args ?? fact.localTo ?? fact.name.startsWith("("))) return undefined;
  const text = definitionText(program, member, pathOf(owner), initializer);
  const { file: home, fact: outer, inUnnamedNamespace } = outermost.entry;
  if (home.isUnit && !outer.inMacro && owner.entry.file === home && !classes.some(({ entry }) => entry.fact.qualifier))
    return afterClass(outermost, [text]);
  if (inUnnamedNamespace) return undefined;
  const neighbour = firstDefinedInSource(program, owner);
  if (neighbour?.scope === outermost.parent) {
    const { file, fact } = neighbour;
    const start = startOfLine(file, fact.start);
    const followsCode = /[;{}]/.test(file.text.slice(start, fact.start));
    return followsCode
      ? insert(file, fact.start, `${text} `)
      : insert(file, aboveComments(neighbour, fact.start), `${indentationAt(file, fact.start)}${text}\n\n`);
  }
  const unit = neighbour?.file ?? unitToDefineIn(program, owner.entry.file);
  return unit && addDefinition(unit, outermost.parent, text);
}

/** Adds `T Class::member;`: after the class if it is a template or in a source file, else where it is implemented. */
export function defineOutsideClass(program: Program, member: VariableSymbol, initializer = ""): Rewrite | undefined {
  const owner = member.parent;
  const { fact } = member.first;
  const isConditional =
    owner.kind === "class" &&
    fact.condition &&
    (fact.condition.tests.join() !== owner.entry.fact.condition?.tests.join() || !owner.entry.file.isUnit);
  if (owner.kind !== "class" || fact.inMacro || isConditional || fact.templates) return undefined;
  const change = (isTemplated(owner.entry, owner) ? afterTemplate : inSourceFile)(program, member, owner, initializer);
  return change && { safety: "safe", title: `Define ${nameOf(member)} outside its class`, changes: [change] };
}

/** Turns `static const` into `static constexpr`. */
export function makeConstexpr(member: VariableSymbol): Rewrite | undefined {
  const { file, fact } = member.first;
  const head = file.text.slice(fact.start, fact.nameSpan.start);
  if (fact.inMacro || fact.sharesDeclaration || !/\bstatic\b/.test(head)) return undefined;
  // In `const char* const p`, only the last `const` is the variable's own.
  const own = /\bconst\b\s*(?![^]*[*&>])/;
  const text = head.replace(own, "").replace(/\bstatic\b/, "static constexpr");
  return {
    safety: "safe",
    title: `Make ${nameOf(member)} ${code("constexpr")}`,
    changes: [replace(file.at({ start: fact.start, end: fact.nameSpan.start }), text)],
  };
}
