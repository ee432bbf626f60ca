import type { BuildReading } from "../reading.js";
import type { BuildLine } from "../target.js";

/** A name such as `win32`, or a call such as `include(a.pri)`. */
export interface ProTest {
  /** It follows a `|`, not a `:`. */
  isAlternative: boolean;
  isNegated: boolean;
  name: string;
  args?: string[];
}

/** Tests, and then what they guard, if anything. */
export interface ProStatement {
  at: BuildLine;
  tests: ProTest[];
  assignment?: { name: string; operator: string; value: string };
  block?: ProStatement[];
}

/** The characters outside quotes, parentheses and `$${...}`, with their places. */
function* bareCharacters(text: string): Generator<[string, number]> {
  const closers: string[] = [];
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    const innermost = closers.at(-1);
    if (character === "\\" && /["'\\$(){}]/.test(text.charAt(index + 1))) index++;
    else if (character === innermost) closers.pop();
    else if (innermost === '"' || innermost === "'") continue;
    else if (character === '"' || character === "'") closers.push(character);
    else if (character === "(") closers.push(")");
    else if (character === "{" && text[index - 1] === "$") closers.push("}");
    else if (!innermost) yield [character, index];
  }
}

/** Splits at each separator that is not quoted or nested. */
export function splitAt(separators: string, text: string): string[] {
  const ends = [...bareCharacters(text)].flatMap(([character, index]) => (separators.includes(character) ? index : []));
  return [...ends, text.length].map((end, index) => text.slice((ends[index - 1] ?? -1) + 1, end).trim());
}

export function testsIn(text: string): ProTest[] {
  return splitAt(":", text)
    .flatMap((part) => splitAt("|", part).map((test, index) => ({ test, isAlternative: index > 0 })))
    .filter(({ test }) => test !== "")
    .map(({ test, isAlternative }) => {
      const [, negation = "", name = "", args] = /^(!*)([^(]*)(?:\((.*))?$/s.exec(test) ?? [];
      const isNegated = negation.length % 2 === 1;
      return {
        isAlternative,
        isNegated,
        name: name.trim(),
        args: args === undefined ? args : splitAt(",", args.slice(0, -1)),
      };
    });
}

function* continuedLines(text: string): Generator<{ text: string; line: number }> {
  let pieces: string[] = [];
  for (const [index, physical] of `${text}\n`.split("\n").entries()) {
    const piece = physical.replace(/#.*/s, "").trimEnd();
    pieces.push(piece.replace(/\\$/, ""));
    // A line with only a comment does not end a list.
    if (piece.endsWith("\\") || physical.trimStart().startsWith("#")) {
      if (pieces.length === 1 && piece === "") pieces = [];
      continue;
    }
    yield { text: pieces.join(" "), line: index + 2 - pieces.length };
    pieces = [];
  }
}

function statementOf(text: string, at: BuildLine): ProStatement {
  const [head = "", ...rest] = splitAt("=", text);
  if (rest.length === 0) return { at, tests: testsIn(text) };
  const operator = /[-+*~]$/.exec(head)?.[0] ?? "";
  const tests = testsIn(operator ? head.slice(0, -1) : head);
  const name = tests.pop()?.name ?? "";
  return { at, tests, assignment: { name, operator, value: text.slice(text.indexOf("=", head.length) + 1) } };
}

export function parseProject(path: string, reading: BuildReading): ProStatement[] {
  const source = reading.enter(path) ?? "";
  reading.spend(source.length, { path, line: 1 });
  const file: ProStatement[] = [];
  const open: ProStatement[][] = [];
  for (const { text, line } of continuedLines(source)) {
    const at = { path, line };
    reading.check("textLength", text.length, at);
    let start = 0;
    let isInValue = false;
    let bracesInValue = 0;
    const end = (index: number, block?: ProStatement[]): void => {
      const written = text.slice(start, index).trim();
      if (written || block) (open.at(-1) ?? file).push({ ...statementOf(written, at), block });
      if (block) reading.check("depth", open.push(block), at);
      [start, isInValue] = [index + 1, false];
    };
    for (const [character, index] of bareCharacters(text)) {
      if (character === "=") isInValue = true;
      else if (character === "{" && isInValue) bracesInValue++;
      else if (character === "{") end(index, []);
      else if (character === "}" && bracesInValue > 0) bracesInValue--;
      else if (character === "}") {
        end(index);
        open.pop();
      }
    }
    end(text.length);
  }
  return file;
}
