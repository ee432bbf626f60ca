import fc from "fast-check";
import { buildOfFiles } from "../support/script-build.js";

const bazel = (text: string) =>
  buildOfFiles({ WORKSPACE: "", BUILD: `cc_library(name = "first")\n${text}`, "a.cc": "" });
const meson = (text: string) => buildOfFiles({ "meson.build": `project('p')\nlibrary('first')\n${text}`, "a.cc": "" });

test.each([
  ["recursion", bazel, "def f():\n  f()\nf()", "nested"],
  ["a list that holds itself", bazel, `l = []\nl.append(l)\ncc_library(name = "x", srcs = l)`, "nested"],
  ["an alias of itself", bazel, `alias(name = "a", actual = ":a")\ncc_library(name = "x", deps = [":a"])`, "nested"],
  ["a long range", bazel, "x = range(10000000000)", "steps"],
  ["a list that doubles", bazel, "l = [1]\nfor i in range(99):\n  l.extend(l)", "steps"],
  ["a string that squares", bazel, `s = "aa"\nfor i in range(9):\n  s = s.replace("a", s)`, "characters"],
  ["a string that doubles", meson, "s = 'a'\nforeach i : range(99)\n s += s\nendforeach", "characters"],
  ["a list that doubles", meson, "l = [1]\nforeach i : range(99)\n l += l\nendforeach", "steps"],
  [
    "a slow search",
    meson,
    `s = 'a'\nforeach i : range(18)\n s += s\nendforeach\nx = (s + 'b' + s) in (s + s + s)`,
    "steps",
  ],
  ["a folder that enters itself", meson, "subdir('.')", "nested"],
])("%s ends at a bound", (_, read, text, words) => {
  const { targets, unread } = read(text);
  expect(unread.map(({ reason }) => reason).join()).toContain(words);
  // With no steps left no target can be read, and the repository counts as having no build.
  expect([...new Set(targets.map(({ isOpenEnded }) => isOpenEnded))]).toEqual(words === "steps" ? [] : [true]);
});

test.each(["(", "[", "not ", "-", "a.b().", "a if b else "])(
  "%j many times over does not overflow the stack",
  (piece) => {
    for (const read of [bazel, meson]) expect(read(`x = ${piece.repeat(20_000)}c`).unread).not.toEqual([]);
  },
);

const atoms = [
  "x",
  "y",
  "1",
  "-1",
  "'a.cc'",
  "'%s{}@0@'",
  "''",
  "[]",
  "{}",
  "'__proto__'",
  "unknown",
  "get_option('debug')",
];
const methods = "format split join replace get append extend update pop items keys contains found set strip".split(" ");
const functions = "select glob range dict len files dependency subdir subproject join_paths configuration_data".split(
  " ",
);
const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const inner = tie("expression");
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...atoms),
      fc
        .tuple(inner, fc.constantFrom("+", "%", "/", "==", "in", "and", "or"), inner)
        .map((parts) => `(${parts.join(" ")})`),
      fc.tuple(inner, inner).chain(([a, b]) => fc.constantFrom(`[${a}, ${b}]`, `{${a}: ${b}}`, `${a}[${b}]`)),
      fc
        .tuple(inner, fc.constantFrom(...methods), fc.array(inner, { maxLength: 2 }))
        .map(([a, name, args]) => `(${a}).${name}(${args.join()})`),
      fc.tuple(fc.constantFrom(...functions), inner).map(([name, a]) => `${name}(${a})`),
    ),
  };
});

test("any expression can be evaluated", () => {
  const property = fc.property(expression, expression, expression, (a, b, c) => {
    const builds = [
      bazel(`x = ${a}\nfor y in ${b}:\n  x += ${c}\ncc_test(name = "t", srcs = x, deps = ${b}, copts = ${c})`),
      meson(`x = ${a}\nforeach y : ${b}\n x += ${c}\nendforeach\nlibrary('t', x, dependencies: ${b}, cpp_args: ${c})`),
    ];
    for (const { targets } of builds) {
      expect(targets[0]!.name).toContain("first");
      for (const { value } of targets.flatMap(({ sources }) => sources)) expect(value).toBe("a.cc");
    }
  });
  fc.assert(property, { seed: 14, numRuns: 300 });
});

test("any text can be parsed or refused", () => {
  const words =
    "if else elif endif for foreach endforeach in def return lambda not x 1 ( ) [ ] { } , : = += . * ** ? ' \" ''' \\ #";
  const texts = fc
    .array(fc.constantFrom(...words.split(" "), "\n", "\n  "), { maxLength: 20 })
    .map((all) => all.join(" "));
  const property = fc.property(texts, (text) => {
    for (const { targets, unread } of [bazel(text), meson(text)])
      expect(targets.length + unread.length).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: 14, numRuns: 500 });
});
