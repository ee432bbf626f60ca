import { execFileSync } from "node:child_process";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { knownMacros } from "../../../src/frontend/syntax/known-macros.js";
import { tokenize } from "../../../src/frontend/syntax/lexer.js";
import { Omissions } from "../../../src/frontend/syntax/omissions.js";
import { preprocess } from "../../../src/frontend/syntax/preprocess.js";
import { describeWith } from "../../support/requires.js";

const run = (text: string, omissions = new Omissions()) =>
  preprocess(text, [...knownMacros("c++17").values()], omissions);
const expanded = (text: string) =>
  run(text)
    .map((token) => token.text)
    .join(" ");

describe("the lexer", () => {
  test.each([
    ['R"x(a )" // b)x" c', ['R"x(a )" // b)x"', "c"]],
    ["1'000 'a' u8\"s\"sv 1e+5 0x1p-2", ["1'000", "'a'", 'u8"s"sv', "1e+5", "0x1p-2"]],
    ["a // b \\\n c\n d /* e */ f", ["a", "d", "f"]],
    ["größe<<=a->*b", ["größe", "<<=", "a", "->*", "b"]],
    ['#define A "//" /* x\n y */ \\\n 1 // z\nb', ['define A "//"    1', "b"]],
    ["don't\nstop", ["don", "'t", "stop"]],
  ])("splits %j", (text, tokens) => {
    expect(tokenize(text).map((token) => token.text)).toEqual(tokens);
  });
});

describe("macros", () => {
  test.each([
    ["#define S(x) #x\n#define J(a, b) a##b\nS(hi) J(x, 1) J(, y)", '"hi" x1 y'],
    ["#define L(f, ...) g(f, ##__VA_ARGS__)\nL(a) L(a, b, c)", "g ( a ) g ( a , b , c )"],
    ["#define O(...) f(0 __VA_OPT__(,) __VA_ARGS__)\nO() O(1)", "f ( 0 ) f ( 0 , 1 )"],
    ["#define A B\n#define B A\nA B", "A B"],
    ["#define F(x) [x]\nF(F(1)) F", "[ [ 1 ] ] F"],
    ["#define X 1\nX\n#undef X\nX", "1 X"],
    ["#define J2(a, b) a##b\n#define J(a, b) J2(a, b)\n\nJ(v, __LINE__)", "v4"],
    ["#define private public\nprivate", "private"],
  ])("expand %j", (text, result) => {
    expect(expanded(text)).toBe(result);
  });

  test("an argument keeps its place, and the replacement takes that of the invocation", () => {
    const text = "#define SET(v) int v = 0\n  SET(count);";
    expect(run(text).map(({ start, end, inMacro }) => [text.slice(start, end), inMacro])).toEqual([
      ["SET(count)", true],
      ["count", false],
      ["SET(count)", true],
      ["SET(count)", true],
      [";", false],
    ]);
  });

  test.each([
    [
      "doubles at each level",
      `#define M0 x x\n${Array.from({ length: 60 }, (_, n) => `#define M${n + 1} M${n} M${n}\n`).join("")}M60`,
    ],
    ["doubles a word by pasting", `#define P2(a) a##a\n#define P(a) P2(a)\n${"P(".repeat(60)}x${")".repeat(60)}`],
    ["nests without end", `#define I(a) a\n${"I(".repeat(5000)}x${")".repeat(5000)}`],
  ])("one that %s is given up, and the rest of the file is read", (_, text) => {
    const omissions = new Omissions();
    expect(run(`${text}\nafter`, omissions).at(-1)!.text).toBe("after");
    expect(omissions.partlyParsed).toBe(true);
  });
});

describe("conditionals", () => {
  test.each([
    ["both arms when each is whole", "#ifdef _WIN32\nint a;\n#else\nint b;\n#endif", "int a ; int b ;"],
    [
      "the default arm when they split a declaration",
      "#ifdef _WIN32\nvoid f(A a) {\n#else\nvoid f(B b) {\n#endif\n}",
      "void f ( B b ) { }",
    ],
    [
      "no arm that cannot be compiled",
      "#if 0\nint a;\n#elif __cplusplus >= 201703L\nint b;\n#else\nint c;\n#endif",
      "int b ;",
    ],
    ["the default arm's macro", "#if defined(_MSC_VER)\n#define T a\n#elif __GNUC__ > 4\n#define T b\n#endif\nT", "b"],
  ])("give %s", (_, text, result) => {
    expect(expanded(text)).toBe(result);
  });

  test("tag code with its arms, but not with an include guard", () => {
    const tokens = run("#ifndef G\n#define G\na;\n#if !defined(X)\nb;\n#else\nc;\n#endif\n#endif");
    expect(tokens.filter(({ kind }) => kind === "word").map(({ condition }) => condition)).toEqual([
      undefined,
      { tests: ["!defined X"], isDefault: true },
      { tests: ["defined X"], isDefault: false },
    ]);
  });

  test("keep the words of an arm that is not read", () => {
    const omissions = new Omissions();
    run("int x =\n#ifdef _WIN32\nwindows\n#else\nposix\n#endif\n;", omissions);
    expect([...omissions.words]).toEqual(["windows"]);
  });
});

describeWith("g++", "against the compiler's preprocessor", () => {
  test("seeded macro programs expand alike", () => {
    // Each macro uses only earlier ones and itself: mutual recursion through arguments is unspecified.
    const bodyOf = (level: number, atoms: string[]) => {
      const atom = fc.constantFrom("x", "1", "+", ...atoms);
      const earlier = fc.nat(Math.max(0, level - 1));
      const pieces = [
        atom,
        fc.tuple(earlier, atom, atom).map(([n, a, b]) => `F${n}(${a}, ${b})`),
        earlier.map((n) => `O${n}`),
      ];
      return fc
        .array(fc.oneof(...pieces.slice(0, level > 0 ? 3 : 1)), { maxLength: 4 })
        .map((parts) => parts.join(" "));
    };
    const levels = [0, 1, 2].map((n) =>
      fc
        .tuple(bodyOf(n, ["a", "b", "p_##q", `F${n}`]), bodyOf(n, [`O${n}`]))
        .map(([f, o]) => `#define F${n}(a, b) ${f}\n#define O${n} ${o}\n`),
    );
    const programs = fc.sample(fc.tuple(...levels, bodyOf(3, ["F1(F2(y, O1), (O2, z))"])), { seed: 7, numRuns: 200 });
    const undefine = [0, 1, 2].map((n) => `#undef F${n}\n#undef O${n}\n`).join("");
    const text = programs.map((parts) => `${parts.join("")} ;\n${undefine}`).join("");
    const output = execFileSync("g++", ["-E", "-P", "-x", "c++", "-"], { input: text, encoding: "utf8" });
    const theirs = tokenize(output)
      .map((token) => token.text)
      .join(" ");
    expect(theirs.length).toBeGreaterThan(2000);
    expect(expanded(text).split(";")).toEqual(theirs.split(";"));
  });
});
