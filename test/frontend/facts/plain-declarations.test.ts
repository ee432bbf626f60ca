import { expect, test } from "@jest/globals";
import { PlainDeclarationReader } from "../../../src/frontend/facts/plain-declarations.js";
import { readStatement } from "../../../src/frontend/facts/read-statements.js";
import { readParameters } from "../../../src/frontend/facts/read-types.js";
import { tokenize } from "../../../src/frontend/syntax/lexer.js";
import { grammarsTree } from "../../support/grammar.js";

const combinations = (...choices: string[][]) =>
  choices.reduce((texts, next) => texts.flatMap((text) => next.map((part) => `${text} ${part}`)), [""]);

const TYPED_NAMES = combinations(
  ["", "const", "static"],
  ["int", "void", "size_t", "unsigned", "auto", "a", "n::a", "m::n::a", "std::size_t", "::a", "a<b>", "a const"],
  ["", "*", "**", "&", "*&", "&&", "* const", "& *"],
  ["b", "", "b[2]", "b()", "n::b", "(b)"],
);

/** Of the texts that are read whole, each with what we and the grammar make of it. */
function readings(texts: string[], method: string, theirs) {
  return texts.flatMap((text) => {
    const tokens = tokenize(text);
    const node = new PlainDeclarationReader(tokens, grammarsTree)[method](0, tokens.length);
    return node
      ? [
          [
            { text, read: node.value, to: node.to },
            { text, read: theirs(tokens), to: tokens.length },
          ],
        ]
      : [];
  });
}

test("a plain parameter reads as the grammar reads it", () => {
  const theirs = (tokens) => readParameters({ children: [grammarsTree(tokens, "parameters")] })[0];
  const pairs = readings(combinations(TYPED_NAMES, ["", "= 1"]), "readParameter", theirs);
  expect(pairs.length).toBeGreaterThan(50);
  for (const [ours, expected] of pairs) expect(ours).toEqual(expected);
});

test("so does a plain variable", () => {
  const texts = combinations(TYPED_NAMES, [";", "= c;", "= c(d) * e;", "= {c};", "= c, d;", ", d;", "{c};", ""]);
  const pairs = readings(texts, "readVariable", (tokens) => readStatement(grammarsTree(tokens, "block")));
  expect(pairs.length).toBeGreaterThan(150);
  for (const [ours, expected] of pairs) expect(ours).toEqual(expected);
});
