import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { readExpression } from "../../../src/frontend/facts/read-expressions.js";
import { extractFacts } from "../../../src/frontend/facts/extract.js";
import { unpack } from "../../../src/frontend/facts/packing.js";
import { PlainReader } from "../../../src/frontend/facts/plain.js";
import { readStatement } from "../../../src/frontend/facts/read-statements.js";
import { tokenize } from "../../../src/frontend/syntax/lexer.js";
import { grammarsTree, joined, withoutFalse } from "../../support/grammar.js";

function plainNode(text: string) {
  const tokens = tokenize(text);
  const node = new PlainReader(tokens, grammarsTree).read(0, tokens.length);
  return node?.to === tokens.length ? node : undefined;
}

function isPlainStatement(text: string) {
  const node = plainNode(text);
  return node !== undefined && !new PlainReader([], grammarsTree).mayDeclare(node);
}

const oneOf = (texts: string) => fc.constantFrom(...texts.split(" "));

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

test("a plain expression reads as the grammar reads it", () => {
  const plain = [...new Set(samples)].filter(plainNode);
  expect(plain.length).toBeGreaterThan(500);
  for (const text of plain)
    expect({ text, value: plainNode(text).value }).toEqual({
      text,
      value: readExpression(grammarsTree(tokenize(text))),
    });
});

test("so does a plain statement", () => {
  const plain = [...new Set(samples)].filter(isPlainStatement);
  expect(plain.length).toBeGreaterThan(500);
  for (const text of plain.flatMap((each) => [`void f ( ) { ${each} ; }`, `void f ( ) { return ${each} ; }`])) {
    const { declarations, packed } = extractFacts(text, [], []);
    const { block } = unpack(packed, "body", declarations[0].body);
    const whole = readStatement(grammarsTree(tokenize(text).slice(4), "block"));
    expect(withoutFalse({ text, block })).toEqual(withoutFalse({ text, block: whole }));
  }
});

test.each([
  ["~a[b]", "unary"],
  ["handlers[index](event)", "call"],
  ["(n::a) && b", "binary"],
  ["static_cast<n::t<a>>(b) > (c)", "binary"],
])("%s has the one reading that the language allows", (text, kind) => {
  expect(plainNode(text)?.value.kind).toBe(kind);
});

test.each(["a * b", "a & b = c", "a < b > (c)", "(a) - b", "(a)(b)", "(a * (b)) * c", "f(a < b, c > d)"])(
  "the statement %s is left to the grammar, since a type may stand in it",
  (text) => expect(isPlainStatement(text)).toBe(false),
);

test("so is one too long for the stack", () => {
  expect(plainNode("!".repeat(100_000) + "a")).toBeUndefined();
});
