import { tokenize } from "./lexer.js";
import type { Token } from "./token.js";

export interface Macro {
  name: string;
  /** Absent for an object-like macro. */
  parameters?: string[];
  /** The last parameter takes all remaining arguments. */
  variadic?: boolean;
  replacement: string;
  /** Where it is defined only in `#if` arms that a default build does not take, their tests. Empty if not known. */
  dormant?: string[];
  /** The source defines it so in every build, before the file tests it. */
  certain?: boolean;
}

export type Directive = { offset: number } & (
  | { kind: "include"; target: string; angled: boolean }
  | { kind: "define"; macro: Macro }
  | { kind: "undef"; name: string }
  | { kind: "if" | "elif"; test: string }
  | { kind: "else" | "endif" }
  | { kind: "other"; text: string }
);

/** Reads what follows `#define`. */
export function parseMacro(definition: string): Macro | undefined {
  const [, name, list, replacement = ""] = /^([\w$]+)(?:\(([^)]*)\))?([^]*)$/.exec(definition) ?? [];
  if (name === undefined) return undefined;
  if (list === undefined) return { name, replacement: replacement.trim() };
  const parameters = list
    .split(",")
    .map((parameter) => parameter.trim())
    .filter(Boolean)
    .map((parameter) => (parameter === "..." ? "__VA_ARGS__" : parameter.replace(/\s*\.\.\.$/, "")));
  return { name, parameters, variadic: list.trimEnd().endsWith("..."), replacement: replacement.trim() };
}

/** One spelling for a test, so that `#ifndef A` and `#if !defined(A)` compare equal. */
function normalTest(test: string): string {
  const texts = tokenize(test, { directives: false }).map((token) => token.text);
  return texts.join(" ").replace(/\bdefined \( (\w+) \)/g, "defined $1");
}

export function parseDirective({ text, start: offset }: Token): Directive {
  const parts = /^(\w*)\s*(([\w$]*)[^]*)$/.exec(text);
  const keyword = parts?.[1] ?? "";
  const rest = parts?.[2] ?? "";
  const firstWord = parts?.[3] ?? "";
  const kind = keyword.startsWith("el") ? "elif" : "if";
  switch (keyword) {
    case "include":
    case "import": {
      const angled = rest.startsWith("<");
      const end = angled ? rest.indexOf(">") : rest.startsWith('"') ? rest.indexOf('"', 1) : -1;
      if (end > 1) return { offset, kind: "include", target: rest.slice(1, end).replaceAll("\\", "/"), angled };
      break;
    }
    case "define": {
      const macro = parseMacro(rest);
      if (macro) return { offset, kind: "define", macro };
      break;
    }
    case "undef":
      return { offset, kind: "undef", name: firstWord };
    case "if":
    case "elif":
      return { offset, kind, test: normalTest(rest) };
    case "ifdef":
    case "elifdef":
      return { offset, kind, test: `defined ${firstWord}` };
    case "ifndef":
    case "elifndef":
      return { offset, kind, test: `! defined ${firstWord}` };
    case "else":
    case "endif":
      return { offset, kind: keyword };
  }
  return { offset, kind: "other", text };
}

/** `#ifndef X` with `#define X` next: the form of an include guard, and of a default value. Its arm is always read. */
export function guardsOwnDefinition(directive: Directive, next: Directive | undefined): boolean {
  return directive.kind === "if" && next?.kind === "define" && directive.test === `! defined ${next.macro.name}`;
}
