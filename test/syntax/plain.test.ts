import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Filling, shellWith } from "../../src/syntax/filling.js";
import { tokenize } from "../../src/syntax/lexer.js";
import { PlainReader } from "../../src/syntax/plain.js";
import { shapeOf } from "../../src/syntax/shapes.js";

function grammarsTree(tokens, setting = "arguments") {
  const shape = shapeOf(tokens, setting);
  const nodes = [];
  const fits = shape && new Filling(shape, shellWith(tokens), { parseBody() {} }, 0).fill(nodes);
  return fits && nodes.length === 1 ? nodes[0] : undefined;
}

function spell(node) {
  if (!node) return undefined;
  const { type, named, children, first, last } = node;
  const inside = children.length === 0 ? first.text : children.map(spell).join(" ");
  return named ? `(${type} ${first.start}-${last.end} ${inside})` : inside;
}

function plainTree(tokens) {
  const reader = new PlainReader(tokens, grammarsTree);
  const node = reader.read(0, tokens.length);
  return reader.at === tokens.length ? node : undefined;
}

const plainStatement = (tokens) => new PlainReader(tokens, grammarsTree).readStatement(0, tokens.length);

const oneOf = (texts: string) => fc.constantFrom(...texts.split(" "));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(" "));

/** With no parentheses added, so that every operator meets every other. */
const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  const binary = joined(inner, oneOf("|| && | ^ & == != < > <= >= << >> + - * / % = += <<= , .* <=>"), inner);
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      { arbitrary: oneOf(`a b c n::d ::e 1 'c' "s" true nullptr this size_t`), weight: 5 },
      { arbitrary: binary, weight: 4 },
      joined(oneOf("! ~ - + * & ++ --"), inner),
      joined(inner, oneOf("++ -- .f ->g () .n::h")),
      joined("(", inner, ")"),
      joined(inner, "(", inner, ")"),
      joined(inner, "[", inner, "]"),
      joined(inner, "?", inner, ":", inner),
      joined("static_cast <", oneOf("int a* n::t<a>"), "> (", inner, ")"),
      joined("sizeof (", inner, ")"),
    ),
  };
});

/** Here the grammar may see a destructor, a structured binding, a cast of `& &b` or a longer template. Those are tested below. */
const MISREAD = /^[^a-z]*~|\] \(|\) &&|static_cast.*> \(.*> /;

const samples = fc
  .sample(expression, { seed: 6, numRuns: Number(process.env.PLAIN_SAMPLES ?? 4000) })
  .filter((text) => !MISREAD.test(text));

function disagreements(texts: string[], ours, theirs) {
  const read = texts.map((text) => ({ text, tokens: tokenize(text) })).filter(({ tokens }) => ours(tokens));
  expect(new Set(read.map(({ text }) => text)).size).toBeGreaterThan(500);
  return read.filter(({ tokens }) => spell(ours(tokens)) !== spell(theirs(tokens))).map(({ text }) => text);
}

test("a plain expression gets the tree that the grammar gives it", () => {
  expect(disagreements(samples, plainTree, grammarsTree)).toEqual([]);
});

test("so does a plain statement", () => {
  const statements = samples.flatMap((text) => [`${text} ;`, `return ${text} ;`]);
  expect(disagreements(statements, plainStatement, (tokens) => grammarsTree(tokens, "block"))).toEqual([]);
});

test.each([
  ["~a[b]", "unary_expression"],
  ["handlers[index](event)", "call_expression"],
  ["(n::a) && b", "binary_expression"],
  ["static_cast<n::t<a>>(b) > (c)", "binary_expression"],
])("%s has the one reading that the language allows", (text, type) => {
  expect(plainTree(tokenize(text))?.type).toBe(type);
});

test.each(["a * b;", "a & b = c;", "a < b > (c);", "(a) - b;", "(a)(b);", "(a * (b)) * c;", "f(a < b, c > d);"])(
  "%s is left to the grammar, since a type may stand in it",
  (text) => expect(plainStatement(tokenize(text))).toBeUndefined(),
);

test("so is one too long for the stack", () => {
  expect(plainTree(tokenize("!".repeat(100_000) + "a"))).toBeUndefined();
});
