import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { spellName } from "../../../src/frontend/facts/code.js";
import { extractFacts } from "../../../src/frontend/facts/extract.js";
import { unpack } from "../../../src/frontend/facts/packing.js";
import { knownMacros } from "../../../src/frontend/syntax/known-macros.js";

const factsOf = (text: string) => extractFacts(text, [...knownMacros("c++17").values()], []);

const declared = (text: string) =>
  factsOf(text).declarations.map(
    (fact) => `${fact.kind} ${fact.kind === "using" ? spellName(fact.target) : spellName(fact)}`,
  );

describe("declarations", () => {
  test.each([
    ["an export macro", "class API_EXPORT Foo final : Base { API_EXPORT static int n; };", ["class Foo", "variable n"]],
    ["a forward declaration with a macro", "struct NO_EXPORT Data; struct POINT p;", ["class Data", "variable p"]],
    ["a function pointer as a parameter", "Handle make(void (*run)());\nint x(1);", ["function make", "variable x"]],
    ["a type in capitals", "DWORD count; HANDLE const h = 0;", ["variable count", "variable h"]],
    [
      "annotations",
      "struct A { int n GUARDED_BY(mu); void f() const LOCKS(mu) NOTHROW; };",
      ["class A", "variable n", "function f"],
    ],
    ["a class in capitals", "struct DB { DB(); ~DB(); };", ["class DB", "function DB", "function ~DB"]],
    [
      "Qt",
      "class W : QObject { Q_OBJECT public slots: void a() { emit b(); } signals: void b(); };",
      ["class W", "function a", "function b"],
    ],
    [
      "attributes",
      "[[nodiscard]] __attribute__((cold)) int f(); alignas(8) char c; __declspec(dllexport) int d;",
      ["function f", "variable c", "variable d"],
    ],
    ["C linkage", '#ifdef __cplusplus\nextern "C" {\n#endif\nint f();\n#ifdef __cplusplus\n}\n#endif', ["function f"]],
    ["nested namespaces", "namespace a::inline b { int x; }", ["namespace a", "namespace b", "variable x"]],
    ["a pointer to member", "int (A::*pick)() const; int ns::B<int>::* field;", ["variable pick", "variable field"]],
    ["special members", "A::~A() = default; void f(int) = delete;", ["function A::~A", "function f"]],
    ["a macro that is a declaration", "REGISTER(a, b)\nBENCHMARK(f)->Arg(1);\nint x;", ["variable x"]],
    [
      "a test case",
      "TEST_F(Suite, Works) { int y; }",
      ["class Suite_Works_Test", "function TestBody", "function Suite_Works_Test::TestBody"],
    ],
    ["flags", 'DEFINE_string(name, "", "help");', ["variable FLAGS_name"]],
  ])("are read through %s", (_, text, names) => {
    expect(declared(text)).toEqual(names);
    expect(factsOf(text).partlyParsed).toBe(false);
  });

  test.each([
    "if (i < 0 || i >= n) return;",
    "const T& last(items.back());",
    "return !operator==(other);",
    "f(typename T::tag());",
    "while ((a = b, c)) {}",
    "switch (0) case 0: default: log();",
    "char** rows = new char*[n];",
    'printf("%" PRIu64 "\\n", n);',
    'asm volatile("" ::: "memory");',
    "FOR_EACH(x, xs) { use(x); }",
    "return size_t{1} << n;",
    "return p ? Box{*p} : Box{};",
    "do step(); while (more());",
    "auto n = decltype(a){1} + unsigned(b);",
  ])("%s parses", (statement) => {
    expect(factsOf(`void f(Options o = {}, const void* = nullptr) { ${statement} }`).partlyParsed).toBe(false);
  });
});

describe("a parse error", () => {
  test("costs only its declaration, whose words are kept", () => {
    const text = "int before;\nint Broken::value = @@ 1;\nint after;";
    expect(declared(text)).toEqual(["variable before", "variable after"]);
    expect(factsOf(text)).toMatchObject({
      partlyParsed: true,
      unreadWords: expect.arrayContaining(["Broken", "value"]),
    });
  });

  test("costs only its member, and marks the class", () => {
    const text = "struct A { int a; int @ b; int c; }; struct B { int d; };";
    expect(declared(text)).toEqual(["class A", "variable a", "variable c", "class B", "variable d"]);
    expect(
      factsOf(text).declarations.flatMap((fact) => (fact.kind === "class" ? Boolean(fact.incomplete) : [])),
    ).toEqual([true, false]);
  });

  test("does not cost the access label before it", () => {
    const { declarations } = factsOf("class A { public: int @ a; int b; };");
    expect(declarations.at(-1)).toMatchObject({ name: "b", access: "public" });
  });

  test("is not there after a respelling that moves the tokens before a body", () => {
    const { declarations, packed, partlyParsed } = factsOf("template <class T = char*> void f() { a(); }");
    const [fact] = declarations;
    expect(partlyParsed).toBe(false);
    expect(fact?.kind === "function" && unpack(packed, "body", fact.body!).block).toMatchObject({
      body: [{ kind: "expression" }],
    });
  });

  test("costs only its statement", () => {
    const { declarations, packed } = factsOf("void f() { a(); b @ c; return; }");
    const [fact] = declarations;
    expect(fact?.kind === "function" && unpack(packed, "body", fact.body!).block).toMatchObject({
      body: [{ kind: "expression" }, { kind: "unread" }, { kind: "return" }],
    });
  });

  test.each([
    ["if (a) b @ c; else d();", [{ then: { kind: "unread" }, else: { kind: "expression" } }]],
    ["if (a @ b) c(); else d(); e();", [{ kind: "unread" }, { kind: "expression" }]],
    ["switch (a) { case 1: b @ c; }", [{ body: { body: [{ kind: "case" }, { kind: "unread" }] } }]],
    ["WHEN(a) { return; } else { b(); }", [{ kind: "expression" }, { kind: "unread" }]],
  ])("costs no more than it must in %s", (code, body) => {
    const { declarations, packed } = factsOf(`void f() { ${code} }`);
    expect(unpack(packed, "body", declarations[0].body).block.body).toMatchObject(body);
  });

  test.each([
    ["else-if", `void f() { ${"if (a) b(); else ".repeat(5000)}c(); }`],
    ["loops", `void f() { ${"while (a) ".repeat(5000)}c(); }`],
    ["parentheses", `int x = ${"(".repeat(20_000)}1${")".repeat(20_000)};`],
    ["blocks", `void f() ${"{".repeat(20_000)}${"}".repeat(20_000)}`],
    ["namespaces", `${"namespace n {".repeat(5000)}${"}".repeat(5000)}`],
    ["calls around an error", `void f() { x = ${"f(".repeat(100)}1 1${")".repeat(100)}; }`],
    ["tables around an error", `int x[] = ${`{${"0, ".repeat(30)}`.repeat(100)}1 1${"}".repeat(100)};`],
    ["operators", `int x = 1${" + 1".repeat(20_000)};`],
    ["template arguments", `${"A<".repeat(3000)}int${">".repeat(3000)} x;`],
  ])("is what too deep a nest of %s comes to", (_, text) => {
    const facts = factsOf(`${text}\nint after;`);
    expect(facts.partlyParsed).toBe(true);
    expect(facts.declarations.at(-1)).toMatchObject({ name: "after" });
  });
});

describe("a body", () => {
  function partOf(code: string, part: "body" | "mentions") {
    const { declarations, packed, partlyParsed } = factsOf(`void f() { ${code} }`);
    expect(partlyParsed).toBe(false);
    return unpack(packed, part, declarations[0][part]);
  }
  const kindOf = (kind: string) => ({ kind });
  const [name, call, binary, declaration] = ["name", "call", "binary", "declaration"].map(kindOf);

  test.each([
    ["handlers[index](event);", { expression: { callee: kindOf("index"), args: [name] } }],
    ["a * b;", declaration],
    ["T* a = b * c;", { variables: [{ name: "a", initializer: { args: [binary] } }] }],
    ["T a = b, c = d();", { variables: [{ name: "a" }, { name: "c", initializer: { args: [call] } }] }],
    ["using a = b;", kindOf("alias")],
    ["if (a && b) c(); else d = e;", { condition: binary, then: { expression: call }, else: kindOf("expression") }],
    ["if (a * b = c()) {}", { init: declaration, condition: name }],
    ["if (a * b; c) {}", { init: declaration, condition: name }],
    ["for (a * b; c < d; e()) {}", { init: declaration, condition: binary, step: call }],
    ["for (a & b : c) {}", { variable: { name: "b" }, range: name }],
    ["return sizeof(a) * b;", { value: { op: "*", left: kindOf("unevaluated") } }],
  ])("tells declarations from expressions in %s", (code, statement) => {
    expect(partOf(code, "body").block.body).toMatchObject([statement]);
  });

  test("gives a statement the place of its expression", () => {
    const [{ then }] = partOf("if (a) b.c();", "body").block.body;
    expect(then).toMatchObject({ start: 18, end: 24 });
  });

  test.each([
    ["static int n = 1;", true],
    ["static const int n = size;", true],
    ["static const char* text = nullptr;", true],
    ["static constexpr Table table = {1};", true],
    ["static const size_t n = 1 << 4;", false],
    ["static constexpr int steps[] = {1, -1};", false],
  ])("counts %s as having a static: %s", (code, counts) => {
    expect(partOf(code, "mentions").includes("#static-local")).toBe(counts);
  });

  test.each([
    ["!p", true],
    ["nullptr == p", true],
    ["!p.load()", true],
    ["s.ok() && p.isNull()", true],
    ["!p.ok()", false],
    ["p < q", false],
  ])("counts %s as asking whether p is set: %s", (test, counts) => {
    expect(partOf(`if (${test}) { a(); if (${test}) p = b(); }`, "mentions").includes("#sets-what-it-tests")).toBe(
      counts,
    );
  });

  test.each([
    ["auto copy = p.load(); if (!copy) { a(); if (!p) p.store(b()); }", true],
    ["T* copy; copy = s.p; if (!copy) s.p = b();", true],
    ["T*& slot = a(); if (!slot) slot = b();", true],
    ["static T* p; return p ? p : (p = b());", true],
    ["if (!slot()) slot() = b();", true],
    ["T* p = a(); if (!p) p = b();", false],
    ["if (!p) q = b();", false],
    ["T s; if (!s.p) s.p = b();", false],
  ])("counts `%s` as setting something lasting that it tests: %s", (body, counts) => {
    expect(partOf(body, "mentions").includes("#sets-what-it-tests")).toBe(counts);
  });
});

test.each(["", ","])("a long table that ends in %j reads like a short one", (end) => {
  const argumentsOf = (rows: number) => {
    const { declarations, packed } = factsOf(
      `Row table[] = { ${Array(rows).fill('{ "a", f(x), {} }, -1').join()}${end} };`,
    );
    const [fact] = declarations;
    return fact?.kind === "variable" ? unpack(packed, "initializer", fact.initializer!).args : [];
  };
  expect(argumentsOf(50)).toHaveLength(100);
  expect(argumentsOf(1)).toMatchObject([{ kind: "list", items: [{}, { kind: "call" }, { kind: "list" }] }, {}]);
  expect(argumentsOf(50).slice(0, 2)).toEqual(argumentsOf(1));
});

test("any sequence of C++ pieces gives facts within the text", () => {
  const pieces =
    'class A B namespace { } ( ) [ ] < > >> ; : :: , = * & ~ int static template operator typedef using enum M(x) "s" 1 ... new \n#if_X\n \n#else\n \n#endif\n \n#define_M(x)_x##x\n'.split(
      " ",
    );
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: "max" }), (chosen) => {
      const text = chosen.join(" ").replaceAll("_", " ");
      for (const { start } of factsOf(text).declarations) expect(start).toBeLessThanOrEqual(text.length);
    }),
    { seed: 11, numRuns: 1000 },
  );
});
