import { looksLikeMacro } from "./conventions.js";
import type { Macro } from "./directive.js";
import { LIMITS } from "./source-limits.js";
import type { Omissions } from "./omissions.js";
import { Outline } from "./outline.js";
import { preprocess } from "./preprocess.js";
import { simplify } from "./simplify.js";
import type { Span, Token } from "./token.js";
import { forgetWordsIfMany } from "./words.js";
import { TreeBuilder } from "./syntax-tree.js";
import { withoutUnknownMacros } from "./unknown-macros.js";
import type { SyntaxNode } from "./filling.js";

/** `a::inline b` is two names. An unnamed namespace has one, which is empty. */
export interface NamespaceHead extends Span {
  names: { name: string; inline: boolean }[];
}

/** A file in source order. Trees come one at a time, so that only one is ever in memory. */
export type Item =
  | { kind: "open-namespace"; head: NamespaceHead }
  | { kind: "close-namespace" }
  | { kind: "declaration"; node: SyntaxNode };

/** Parses any text. What could not be read goes to `omissions`. */
export function* parse(text: string, macros: readonly Macro[], omissions: Omissions): Generator<Item> {
  forgetWordsIfMany();
  const tokens = withoutUnknownMacros(simplify(preprocess(text, macros, omissions)), omissions);
  const outline = new Outline(tokens);
  const builder = new TreeBuilder(outline, omissions);
  const scopes: { close: number; isNamespace: boolean }[] = [];
  for (let from = 0; from < tokens.length || scopes.length > 0;) {
    const limit = scopes.at(-1)?.close ?? tokens.length;
    if (from >= limit) {
      if (scopes.pop()?.isNamespace) yield { kind: "close-namespace" };
      from = limit + 1;
      continue;
    }
    if (tokens[from]?.text === "export") from++;
    const open = scopes.length < LIMITS.nesting ? openingOfScope(tokens, from) : undefined;
    if (open !== undefined) {
      const close = outline.closerOf(open, limit);
      const head = namespaceHead(tokens.slice(from, open + 1), tokens[close]?.end ?? Number.MAX_SAFE_INTEGER);
      if (head) yield { kind: "open-namespace", head };
      scopes.push({ close, isNamespace: head !== undefined });
      from = open + 1;
      continue;
    }
    const to = outline.endOfUnit(from, limit);
    const nodes: SyntaxNode[] = [];
    if (!declaresNothing(tokens.slice(from, to))) builder.parseUnit({ from, to }, "namespace", nodes);
    for (const node of nodes) yield { kind: "declaration", node };
    from = to;
  }
}

/** The brace of a namespace, `extern "C"` or `export` block that starts here. */
function openingOfScope(tokens: Token[], from: number): number | undefined {
  const first = tokens[from];
  const second = tokens[from + 1];
  if (first?.text === "{" && tokens[from - 1]?.text === "export") return from;
  if (first?.text === "extern")
    return second?.kind === "string" && tokens[from + 2]?.text === "{" ? from + 2 : undefined;
  if ((first?.text === "inline" ? second : first)?.text !== "namespace") return undefined;
  let index = from;
  while (tokens[index]?.kind === "word" || tokens[index]?.text === "::") index++;
  return tokens[index]?.text === "{" ? index : undefined;
}

function namespaceHead(tokens: Token[], end: number): NamespaceHead | undefined {
  const texts = tokens.map(({ text }) => text);
  if (!texts.includes("namespace")) return undefined;
  const names = texts.flatMap((name, index) => {
    const isName = /^[\w$]/.test(name) && name !== "inline" && name !== "namespace";
    const isDecoration = looksLikeMacro(name) && !["namespace", "::", "inline"].includes(texts[index - 1] ?? "");
    const inline = texts[index - 1] === "inline" || (index === 2 && texts[0] === "inline");
    return isName && !isDecoration ? [{ name, inline }] : [];
  });
  return { names: names.length > 0 ? names : [{ name: "", inline: false }], start: tokens[0]?.start ?? 0, end };
}

/** Explicit instantiations and deduction guides, module directives, empty declarations, and tables of literals for an `#include`. */
function declaresNothing(unit: Token[]): boolean {
  const [first, second, third] = unit;
  if (first?.text === "extern") return second?.text === "template";
  if (first?.text === "template") return second?.text !== "<";
  if (first?.text === "import" || first?.text === "module") return third?.text !== "(" && third?.text !== "=";
  return (
    first?.text === "explicit" ||
    unit.every(({ kind, text }) => (kind === "punctuation" ? /^[-;,{}]$/.test(text) : kind !== "word"))
  );
}
