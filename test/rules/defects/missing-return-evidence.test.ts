import { expect, test } from "@jest/globals";
import { findingsOf, projectOf } from "../../support/project.js";

async function verdictOn(code: string, main: string) {
  const project = projectOf(`${code}\nint main(int argc, char** argv) { ${main} }`);
  const [finding, ...others] = await findingsOf("missing-return", project);
  expect(others).toEqual([]);
  return finding.latent ? finding.message : finding.trace.map(({ note }) => note).join("; ");
}

const DIGITS = "int f(int n) { switch (n) { case 0: return 4; case 1: return 5; } }";
const WORDS = `int f(std::string s) { if (s == "a") return 1; else if (s == "b" || s == "c") return 2; }`;
const SUITS =
  "enum Suit { Clubs, Hearts, Joker };\nint f(Suit s) { if (s == Clubs) return 1; if (s == Hearts) return 2; }";
const SEARCH = "int f(int* at, int n) { for (int i = 0; i < n; ++i) if (at[i]) return i; }";
const CALL = "return f(argc, 2);";

test.each([
  [DIGITS, "return f(2);", /has no case/],
  [DIGITS, "return f(argc);", /may have no case/],
  [DIGITS, "int n; std::cin >> n; return f(n);", /may have no case/],
  [DIGITS, "return f(0) + f(argc % 2);", /since no value/],
  [DIGITS, "if (argc < 2) return f(argc);", /since no value/],
  [`${DIGITS}\nint state;`, "return f(state);", /since no value/],
  [DIGITS, "", /since nothing calls it/],
  [WORDS, `return f("c");`, /since no value/],
  [WORDS, `return f("d");`, /has no case/],
  [SUITS, "return f(Clubs);", /since no value/],
  [SUITS, "return f(Joker);", /uses `Joker`/],
  [SEARCH, "return f(&argc, 1);", /since no caller expects/],
  [SEARCH, "int at = f(&argc, 1); return at < 0;", /expects a miss/],
  [SEARCH.replace("int f", "bool f"), "return f(&argc, 1);", /^it must return/],
  [
    "int f(int a, int) { if (a < 0) return 0; if (a >= 0 && a < 9) return 1; if (a > 8) return 2; }",
    CALL,
    /no ordinary/,
  ],
  ["int f(int a, int) { if (a < 0) return 0; if (a >= 0 && a < 9) return 1; if (a > 9) return 2; }", CALL, /^it must/],
  ["int f(bool a, bool b) { if (a && b) return 0; if (!a) return 1; if (!b) return 2; }", CALL, /no ordinary/],
  ["int f(int a, int) { if (a % 2 == 0) return 0; else if (a % 2 == 1) return 1; }", CALL, /no ordinary/],
  ["int f(int a, int b) { if (a == 0) return 0; if (a == 1) return 1; b += a; }", "return f(0, 1);", /^it must/],
  ['int f(int a, int b) { asm("mov %edi, %eax"); ++b; }', CALL, /assembly/],
])("%s with { %s }", async (code, main, verdict) => {
  expect(await verdictOn(code, main)).toMatch(verdict);
});
