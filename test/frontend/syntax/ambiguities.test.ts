import { expect, test } from "@jest/globals";
import { extractFacts } from "../../../src/frontend/facts/extract.js";
import { unpack } from "../../../src/frontend/facts/packing.js";

function statementsOf(code: string) {
  const { declarations, packed } = extractFacts(`void f() { ${code} }`, [], []);
  return unpack(packed, "body", declarations[0].body).block.body;
}

test.each([
  ["handlers[index](event)", { kind: "call", callee: { kind: "index" } }],
  ["n::handlers[index]()", { kind: "call", callee: { kind: "index" } }],
  ["put(a)(b)(c)(d)(e)(f)(g)(h)", { kind: "call", callee: { kind: "call" } }],
  ["~a[b]", { kind: "unary", op: "~", operand: { kind: "index" } }],
  ["x &= ~mask(b)", { kind: "assign", right: { op: "~", operand: { kind: "call" } } }],
  ["x = (n::a) && b", { kind: "assign", right: { op: "&&", left: { name: "a" } } }],
  ["static_cast<n::t<a>>(b) > (c)", { kind: "binary", op: ">", left: { kind: "cast" } }],
  ["p->~T()", { kind: "call", callee: { kind: "member" } }],
])("%s has the one reading that the language allows", (text, expression) => {
  expect(statementsOf(`${text};`)).toMatchObject([{ kind: "expression", expression }]);
});

test("a structured binding is still a declaration", () => {
  expect(statementsOf("auto [a, b](c);")).toMatchObject([{ variables: [{ bindings: ["a", "b"] }] }]);
});
