import type { Node } from "../../frontend/facts/code.js";
import type { Location, SourceFile } from "../../model/files/source-file.js";
import { type Directive, guardsOwnDefinition } from "../../frontend/syntax/directive.js";
import { tokenize } from "../../frontend/syntax/lexer.js";
import type { Span } from "../../frontend/syntax/token.js";
import type { Change, Rewrite } from "../rule.js";

export const replace = (at: Location, text: string): Change => ({ ...at, text });

export const insert = (file: SourceFile, offset: number, text: string): Change => ({
  file,
  start: offset,
  end: offset,
  text,
});

/** Replaces the first match in the text before a declaration's name. `text` may hold `$1`. */
export function replaceBeforeName(
  { file, fact }: { file: SourceFile; fact: Node & { nameSpan: Span } },
  pattern: RegExp,
  text: string,
): Change | undefined {
  const match = pattern.exec(file.text.slice(fact.start, fact.nameSpan.start));
  if (!match || fact.inMacro) return undefined;
  const start = fact.start + match.index;
  return { file, start, end: start + match[0].length, text: text.replace("$1", match[1] ?? "") };
}

/** A rewrite, unless one of its changes could not be made. */
export function allOrNothing(
  title: string,
  changes: (Change | undefined)[],
  safety: Rewrite["safety"] = "unsafe",
): Rewrite | undefined {
  return changes.every((change) => change !== undefined) ? { safety, title, changes } : undefined;
}

export function startOfLine({ text }: SourceFile, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** Where the next line starts. */
export function endOfLine({ text }: SourceFile, offset: number): number {
  return text.indexOf("\n", offset) + 1 || text.length;
}

/** From an offset to the end of its line, as for a directive. */
export function lineFrom(file: SourceFile, start: number): Location {
  return file.at({ start, end: start + file.text.slice(start, endOfLine(file, start)).trimEnd().length });
}

export function indentationAt(file: SourceFile, offset: number): string {
  return /^[ \t]*/.exec(file.text.slice(startOfLine(file, offset), offset))?.[0] ?? "";
}

/** One level of the file's indentation: the most common step in after a line that opens a brace. */
export function indentUnit({ text }: SourceFile): string {
  const counts = new Map<string, number>();
  for (const [, outer = "", inner = ""] of text.matchAll(
    /^([ \t]*)(?:\S.*)?\{\n(?=([ \t]+)(?!public|protected|private)\S)/gm,
  )) {
    const step = inner.startsWith(outer) ? inner.slice(outer.length) : "";
    if (step) counts.set(step, (counts.get(step) ?? 0) + 1);
  }
  return [...counts].sort((left, right) => right[1] - left[1])[0]?.[0] ?? "  ";
}

/** Lines to stand where something at `offset` stood. A leading tab in each means one level deeper. */
export function linesAt(file: SourceFile, offset: number, lines: string[]): string {
  const [indentation, unit] = [indentationAt(file, offset), indentUnit(file)];
  return lines.map((line) => line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length))).join(`\n${indentation}`);
}

/** Source text for use in `linesAt`: its later lines lose the indentation of its first, and go `depth` levels deeper. */
export function movedText(file: SourceFile, span: Span, depth = 0): string {
  const text = file.textOf(span);
  // White space inside a raw string, or after a backslash, is content.
  if (/R"|\\\n/.test(text)) return text;
  const from = indentationAt(file, span.start);
  return text.replace(
    /\n([ \t]*)(?=[^\s#])/g,
    (_, own: string) => `\n${from}${indentUnit(file).repeat(depth)}${own.slice(from.length)}`,
  );
}

/** Removes code, and its line too when nothing else is on it. */
export function remove({ file, start, end }: Location): Change {
  const [from, to] = [startOfLine(file, start), endOfLine(file, end)];
  const isAlone = (file.text.slice(from, start) + file.text.slice(end, to)).trim() === "";
  return isAlone ? { file, start: from, end: to, text: "" } : { file, start, end, text: "" };
}

/** Removes a declaration with the `template <...>` before it. */
export function removeDeclaration({
  file,
  fact,
}: {
  file: SourceFile;
  fact: Span & { templateStart?: number };
}): Change {
  return remove(file.at({ start: fact.templateStart ?? fact.start, end: fact.end }));
}

/** Whether a span holds preprocessor lines, which no rewrite may move or drop. */
export function hasDirectives(file: SourceFile, { start, end }: Span): boolean {
  return file.scan.directives.some(({ offset }) => start <= offset && offset < end);
}

/** Adds `#include <header>` unless the file has it: among its other includes outside any `#if`, or else at its top. */
export function ensureInclude(file: SourceFile, header: string): Change[] {
  const { directives } = file.scan;
  const firstCode = tokenize(file.text).find(({ kind }) => kind !== "directive")?.start ?? file.text.length;
  const [opening, second] = directives;
  const guard = opening && guardsOwnDefinition(opening, second) ? second : undefined;
  let after: Directive | undefined =
    guard ?? (opening?.kind === "other" && /^pragma\s+once/.test(opening.text) ? opening : undefined);
  let depth = guard ? -1 : 0;
  for (const directive of directives.filter(({ offset }) => offset < firstCode)) {
    if (directive.kind === "if") depth++;
    else if (directive.kind === "endif") depth--;
    if (directive.kind !== "include" || depth > 0) continue;
    if (directive.target === header) return [];
    const comesEarlier: boolean =
      after?.kind === "include" && after.angled && (!directive.angled || directive.target > header);
    if (!comesEarlier) after = directive;
  }
  const offset =
    after && after.offset < firstCode
      ? endOfLine(file, after.offset)
      : startOfLine(file, Math.min(firstCode, opening?.offset ?? firstCode));
  return [insert(file, offset, `#include <${header}>\n`)];
}

/** The first of some names that the file does not use yet. */
export function freshName(file: SourceFile, ...wishes: string[]): string {
  const taken = new Set(file.scan.words);
  let name = wishes.find((wish) => !taken.has(wish));
  for (let count = 2; name === undefined; count++)
    if (!taken.has(`${wishes[0]}${count}`)) name = `${wishes[0]}${count}`;
  return name;
}
