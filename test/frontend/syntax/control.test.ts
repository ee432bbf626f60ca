import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { extractFacts } from "../../../src/frontend/facts/extract.js";
import { unpack } from "../../../src/frontend/facts/packing.js";
import { readStatement } from "../../../src/frontend/facts/read-statements.js";
import { tokenize } from "../../../src/frontend/syntax/lexer.js";
import { grammarsTree, joined, withoutFalse } from "../../support/grammar.js";

const HEAD = "void f ( ) ";

const { statement } = fc.letrec((tie) => {
  const inner = tie("statement");
  const test = fc.constantFrom("a", "a < b", "int c = a", "int c = a ; c", "a , b");
  const block = joined("{", inner, inner, "}");
  return {
    statement: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      { arbitrary: fc.constantFrom("a ( ) ;", "* a = b ;", "{ int c ; }", "return ;", ";", "{ }"), weight: 3 },
      block,
      joined(fc.constantFrom("if (", "if constexpr (", "while ("), test, ")", inner),
      joined("if (", test, ")", inner, "else", inner),
      joined("for (", fc.constantFrom("; ;", "int c = 1 ; c < a ; c ++", "auto & c : a"), ")", inner),
      joined("do", block, "while ( a ) ;"),
      joined("try", block, "catch ( ... )", block),
      joined("switch ( a ) { case n :: b :", inner, "case a ? 1 : 2 : default :", inner, "}"),
    ),
  };
});

test("a body that is taken apart reads as the grammar reads all of it", () => {
  fc.assert(
    fc.property(joined(`${HEAD}{ a ( ) ;`, statement, statement, "}"), (text) => {
      const { declarations, packed } = extractFacts(text, [], []);
      const whole = readStatement(grammarsTree(tokenize(text).slice(4), "block"));
      expect(withoutFalse(unpack(packed, "body", declarations[0].body).block)).toEqual(withoutFalse(whole));
    }),
    { seed: 6, numRuns: 500 },
  );
});

test.each(["a(1), b(f(x), y)", "a(1), b{2}", "n::A(1), b()", "a(new T), b(2)"])("member initializers: %s", (list) => {
  const { declarations, packed } = extractFacts(`struct A { A() : ${list} {} A(int) : c(3) {} };`, [], []);
  const [first, second] = declarations.slice(1).map(({ body }) => unpack(packed, "body", body).initializers);
  expect(first.map(({ start, end }) => list.slice(start - 17, end - 17)).join(", ")).toBe(list);
  expect(second).toMatchObject([{ target: { name: "c" }, style: "parentheses", args: [{ text: "3" }] }]);
});

test("any sequence of statement pieces gives a body, and keeps every name in it or among the unread words", () => {
  const pieces = "if else for while do switch case default try catch return ( ) (a) {} {a;} ; : ? = * , const int name";
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces.split(" ")), { maxLength: 14, size: "max" }), (chosen) => {
      const { declarations, packed, unreadWords } = extractFacts(`void f() { a(); ${chosen.join(" ")} }`, [], []);
      const words = [...unpack(packed, "mentions", declarations[0].mentions), ...unreadWords];
      expect(words.includes("name")).toBe(chosen.includes("name"));
    }),
    { seed: 6, numRuns: 2000 },
  );
});
