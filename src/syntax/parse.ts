import type { Macro } from "./directive.js";
import { LIMITS } from "./limits.js";
import type { Omissions } from "./omissions.js";
import { endOfUnit, type TokenRange } from "./outline.js";
import { preprocess } from "./preprocess.js";
import { nestsTooDeep, repaired } from "./repair.js";
import { simplify } from "./simplify.js";
import { closerOf, looksLikeMacro, type Span, type Token } from "./token.js";
import { parseTokens, type SyntaxNode } from "./tree.js";
import { withoutUnknownMacros } from "./unknown-macros.js";

/** `a::inline b` is two names. An unnamed namespace has one, which is empty. */
export interface NamespaceHead extends Span {
  names: { name: string; inline: boolean }[];
}

/** A file in source order. Trees come one at a time, so that only one is ever in memory. */
export type Item =
  | { kind: "open-namespace"; head: NamespaceHead }
  | { kind: "close-namespace" }
  | { kind: "declaration"; node: SyntaxNode };

/** Small declarations are parsed together up to this many tokens, which spreads the cost of a call. */
const BATCH_TOKENS = 1500;

/** Parses any text. What could not be read goes to `omissions`. */
export function parse(text: string, macros: readonly Macro[], omissions: Omissions): Iterable<Item> {
  const tokens = withoutUnknownMacros(simplify(preprocess(text, macros, omissions)), omissions);
  return itemsOf(tokens, { from: 0, to: tokens.length }, omissions, 0);
}

function* itemsOf(tokens: Token[], { from, to }: TokenRange, omissions: Omissions, depth: number): Generator<Item> {
  let batch: Token[][] = [];
  let batched = 0;
  function* flush(): Generator<Item> {
    for (const node of parseBatch(batch, omissions)) yield { kind: "declaration", node };
    [batch, batched] = [[], 0];
  }

  while (from < to) {
    if (tokens[from]?.text === "export") from++;
    const open = depth < LIMITS.nesting ? openingOfScope(tokens, from) : undefined;
    if (open === undefined) {
      const end = endOfUnit(tokens, from, to);
      const unit = tokens.slice(from, end);
      if (!declaresNothing(unit)) batch.push(unit);
      batched += unit.length;
      if (batched >= BATCH_TOKENS) yield* flush();
      from = end;
      continue;
    }
    yield* flush();
    const close = closerOf(tokens, open, to);
    const head = namespaceHead(tokens.slice(from, open + 1), tokens[close]?.end ?? Number.MAX_SAFE_INTEGER);
    if (head) yield { kind: "open-namespace", head };
    yield* itemsOf(tokens, { from: open + 1, to: close }, omissions, depth + 1);
    if (head) yield { kind: "close-namespace" };
    from = close + 1;
  }
  yield* flush();
}

/** The brace of a namespace, `extern "C"` or `export` block that starts here. */
function openingOfScope(tokens: Token[], from: number): number | undefined {
  const [first, second, third] = tokens.slice(from, from + 3);
  if (first?.text === "{" && tokens[from - 1]?.text === "export") return from;
  if (first?.text === "extern") return second?.kind === "string" && third?.text === "{" ? from + 2 : undefined;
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

/** Empty declarations, explicit instantiations and module directives. */
function declaresNothing([first, second, third]: Token[]): boolean {
  if (first?.text === "extern") return second?.text === "template";
  if (first?.text === "template") return second?.text !== "<";
  if (first?.text === "import" || first?.text === "module") return third?.text !== "(" && third?.text !== "=";
  return first === undefined || first.text === ";";
}

function parseBatch(units: Token[][], omissions: Omissions): readonly SyntaxNode[] {
  const together = ([] as Token[]).concat(...units);
  const nodes = nestsTooDeep(together) ? undefined : parseTokens(together);
  return nodes ?? units.flatMap((unit) => parseTokens(repaired(unit, "namespace", omissions)) ?? []);
}
