import { isAtLeast } from "../../core/standard.js";
import { libraryTraits } from "../../program/library/types.js";
import { isEntry } from "../../program/names/scope-tree.js";
import { isTemplated } from "../../program/names/site.js";
import {
  type ClassSymbol,
  enclosingClasses,
  type FunctionDeclaration,
  qualifiedName,
  type VariableSymbol,
} from "../../program/names/symbols.js";
import type { Program } from "../../program/program.js";
import { elementOf, isConst, isScalar } from "../../program/types/type.js";
import { tokenize } from "../../syntax/lexer.js";
import type { Change, Rewrite } from "../rule.js";
import { endOfLine, indentationAt, insert, startOfLine } from "./editing.js";
import { code, nameOf } from "./wording.js";

/** Whether `T member;` is a whole definition. Otherwise it needs a value that only its author knows. */
export function canDefaultInitialize(program: Program, member: VariableSymbol): boolean {
  const whole = program.types.ofVariable(member);
  const type = elementOf(whole);
  if (isConst(whole) || (whole.kind === "array" && whole.size === undefined)) return false;
  if (type.kind !== "class") return isScalar(type) || type.kind === "parameter" || libraryTraits(type) !== undefined;
  const constructors = program.classes.constructorsOf(type.symbol);
  const isUsable = ({ first }: (typeof constructors)[number]): boolean =>
    first.signature.parameters.every((parameter) => parameter.default) &&
    !first.is("delete") &&
    (first.fact.access === "public" || type.symbol === member.parent);
  return constructors.length === 0 || constructors.some(isUsable);
}

/** From C++17. A member whose type is a class is left alone, as that may not be complete inside the class. */
export function makeInline(program: Program, member: VariableSymbol): Rewrite | undefined {
  const { file, fact } = member.first;
  const type = elementOf(program.types.ofVariable(member));
  const holdsOurs =
    type.kind === "class" || (type.kind === "external" && type.args.some(({ kind }) => kind === "class"));
  const keyword = /\bstatic\b/.exec(file.text.slice(fact.start, fact.nameSpan.start));
  if (!isAtLeast(program.standard, "c++17") || holdsOurs || !keyword || fact.inMacro || fact.sharesDeclaration)
    return undefined;
  const after = fact.start + keyword.index + keyword[0].length;
  return {
    safety: "safe",
    title: `Make ${nameOf(member)} ${code("inline")}`,
    changes: [insert(file, after, " inline")],
  };
}

/** The member's declaration as it must be written outside its class, where the names inside the class need `owner`. */
function definitionText(member: VariableSymbol, owner: string, isDependent: boolean): string {
  const { file, fact } = member.first;
  const classes = enclosingClasses(member.parent);
  const outside = (start: number, end: number): string => {
    const text = file.text.slice(start, end);
    const tokens = tokenize(text, { directives: false });
    const edits = tokens.filter(
      (token, index) =>
        tokens[index - 1]?.text !== "::" &&
        classes.some((each) => each.entries.has(token.text) || each.name === token.text),
    );
    return edits.reduceRight((result, token) => {
      const level = classes.findIndex((each) => each.name === token.text || each.entries.has(token.text));
      const scope = owner
        .split("::")
        .slice(0, level > 0 ? -level : undefined)
        .join("::");
      const isOwnName = classes[level]?.name === token.text;
      const spelled = isOwnName
        ? text[token.end] === "<"
          ? token.text
          : scope
        : `${isDependent ? "typename " : ""}${scope}::${token.text}`;
      return result.slice(0, token.start) + spelled + result.slice(token.end);
    }, text);
  };
  const qualifiers = fact.specifiers.filter((word) => word === "constexpr" || word === "thread_local");
  const cv = file.text.slice(fact.start, fact.typeSpan.start).match(/\b(const|volatile)\b/g) ?? [];
  const gap = fact.sharesDeclaration
    ? " "
    : file.text.slice(fact.typeSpan.end, fact.declaratorSpan.start).replace(/\b(static|constexpr)\s*/g, "");
  const [before, after] = [
    file.text.slice(fact.declaratorSpan.start, fact.nameSpan.start),
    file.text.slice(fact.nameSpan.end, fact.declaratorSpan.end),
  ];
  return `${[...qualifiers, ...cv, outside(fact.typeSpan.start, fact.typeSpan.end)].join(" ")}${gap}${before}${owner}::${member.name}${after};`;
}

/** The first member function of the class that a source file defines, outside any `#if`. */
function firstDefinedInSource(program: Program, owner: ClassSymbol): FunctionDeclaration | undefined {
  const definitions = owner.members
    .flatMap((entry) => (isEntry(entry, "function") && program.entities.functionOf(entry)?.symbol.definitions) || [])
    .filter(
      ({ file, fact, symbol }) =>
        file.isUnit && fact.qualifier && symbol.parent === owner && !fact.condition && !fact.inMacro && !fact.templates,
    );
  return definitions.sort((left, right) => left.file.index - right.file.index || left.fact.start - right.fact.start)[0];
}

function afterTemplate(member: VariableSymbol, owner: ClassSymbol): Change | undefined {
  const { file, fact, scope } = owner.entry;
  if (scope.kind === "class" || fact.args || fact.inMacro || fact.templateStart === undefined) return undefined;
  const head = file.text.slice(fact.templateStart, fact.start).trim();
  if (/=[^,]*[<(]/.test(head) || fact.templates?.[0]?.includes("")) return undefined;
  const names = fact.templates?.[0]?.map((name) =>
    new RegExp(String.raw`\.\.\.\s*${name}\b`).test(head) ? `${name}...` : name,
  );
  const lines = [head.replace(/\s*=[^,>]*/g, ""), definitionText(member, `${owner.name}<${names?.join(", ")}>`, true)];
  const indentation = indentationAt(file, fact.templateStart);
  const semicolon = file.text.indexOf(";", fact.end);
  return insert(file, semicolon + 1, `\n${lines.map((line) => `\n${indentation}${line}`).join("")}`);
}

/** Above the comment lines that belong to the code at `offset`. */
function aboveComments({ file }: FunctionDeclaration, offset: number): number {
  let start = startOfLine(file, offset);
  while (start > 0 && /^\s*(\/\/|\/\*|\*)/.test(file.text.slice(startOfLine(file, start - 1), start)))
    start = startOfLine(file, start - 1);
  return start;
}

function inSourceFile(program: Program, member: VariableSymbol, owner: ClassSymbol): Change | undefined {
  const neighbour = firstDefinedInSource(program, owner);
  if (neighbour && neighbour.scope === enclosingClasses(owner).at(-1)?.parent) {
    const { file, fact } = neighbour;
    const qualifier = enclosingClasses(owner)
      .map(({ name }) => name)
      .reverse()
      .join("::");
    const isAlone = file.text.slice(startOfLine(file, fact.start), fact.start).trim() === "";
    const text = definitionText(member, qualifier, false);
    return isAlone
      ? insert(file, aboveComments(neighbour, fact.start), `${indentationAt(file, fact.start)}${text}\n\n`)
      : insert(file, fact.start, `${text} `);
  }
  const units = program.linkage.certainUnitsOf(owner.entry.file);
  const file =
    neighbour?.file ?? (units.filter((unit) => program.linkage.definesMain(unit)).length > 1 ? undefined : units[0]);
  const outermost = enclosingClasses(owner).at(-1);
  if (!file || !outermost || outermost.entry.inUnnamedNamespace) return undefined;
  const namespaces = qualifiedName(outermost.parent).split("::").filter(Boolean);
  const text = definitionText(
    member,
    enclosingClasses(owner)
      .map(({ name }) => name)
      .reverse()
      .join("::"),
    false,
  );
  const lines = [...namespaces.map((name) => `namespace ${name} {`), text, ...namespaces.map(() => "}")];
  return insert(
    file,
    endOfLine(file, file.text.length),
    `${file.text.endsWith("\n") ? "" : "\n"}\n${lines.join("\n")}\n`,
  );
}

/** Adds `T Class::member;`: after the class if it is a template, else in the source file that implements it. */
export function defineOutsideClass(program: Program, member: VariableSymbol): Rewrite | undefined {
  const owner = member.parent;
  const { fact } = member.first;
  if (owner.kind !== "class" || fact.inMacro || fact.condition || fact.templates) return undefined;
  const change = isTemplated(owner.entry, owner) ? afterTemplate(member, owner) : inSourceFile(program, member, owner);
  return change && { safety: "safe", title: `Define ${nameOf(member)} outside its class`, changes: [change] };
}
