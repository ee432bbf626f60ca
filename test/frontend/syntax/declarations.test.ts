import { describe, expect, test } from "@jest/globals";
import { spellName } from "../../../src/frontend/facts/code.js";
import { extractFacts } from "../../../src/frontend/facts/extract.js";
import { unpack } from "../../../src/frontend/facts/packing.js";
import { knownMacros } from "../../../src/frontend/syntax/known-macros.js";

function spellType(type): string {
  const inner = type.to ?? type.returns;
  const core = inner
    ? `${type.kind} ${spellType(inner)}`
    : type.kind === "named"
      ? spellName(type.name)
      : (type.name ?? type.kind);
  return type.const ? `const ${core}` : core;
}

function factsOf(text: string) {
  const facts = extractFacts(text, [], []);
  expect(facts.partlyParsed).toBe(false);
  return facts;
}

/** Such as `variable A::x: int [constexpr static]`. A `?` marks a variable that may be a function. */
const declared = (text: string) =>
  factsOf(text).declarations.map((fact) => {
    const specifiers = fact.specifiers?.length ? ` [${fact.specifiers.toSorted().join(" ")}]` : "";
    const type = fact.type ? `: ${spellType(fact.type)}` : "";
    return `${fact.kind}${fact.mayBeFunction ? "?" : ""} ${spellName(fact.target ?? fact)}${type}${specifiers}`;
  });

function statementsOf(code: string) {
  const { declarations, packed } = factsOf(`void f() { ${code} }`);
  return unpack(packed, "body", declarations[0].body).block.body;
}

describe("specifiers", () => {
  test.each([
    ["static long constexpr n = 1;", "variable n: long [constexpr static]"],
    ["unsigned static const long n = 1;", "variable n: const unsigned long [static]"],
    ["long inline static long n = 1;", "variable n: long long [inline static]"],
    ["int constexpr static short n = 1;", "variable n: short [constexpr static]"],
    ["unsigned volatile mutable n;", "variable n: unsigned int [mutable]"],
    ["static WORD constexpr n = 1;", "variable n: WORD [constexpr static]"],
    ["Size static inline n = 1;", "variable n: Size [inline static]"],
    ["unsigned virtual f();", "function f [virtual]"],
    ["inline friend bool operator==(A, A);", "function operator== [friend inline]"],
    ["n::Sum friend operator+(A, A);", "function operator+ [friend]"],
    ["short typedef Id;", "alias Id: short"],
  ])("come in any order: %s", (member, fact) => {
    expect(declared(`struct A { ${member} };`)).toEqual(["class A", fact]);
  });

  test("do not move the start of their declaration", () => {
    expect(factsOf("  unsigned static n;").declarations).toMatchObject([{ start: 2, end: 20 }]);
  });
});

describe("a declarator in parentheses", () => {
  test.each([
    ["void (*A::hook)() = pick();", "A::hook: pointer function void"],
    ["Size (*A::hook)(int) = pick();", "A::hook: pointer function Size"],
    ["::n::Box<int> (*A::hook)(Key) = pick();", "A::hook: pointer function ::n::Box"],
    ["BOOL (*hook)() = pick();", "hook: pointer function BOOL"],
    ["int (*A::hooks[2])() = {pick(), other};", "A::hooks: array pointer function int"],
    ["int (&row)[3] = pick();", "row: reference array int"],
    ["Size (A::*A::member)() = pick();", "A::member: pointer function Size"],
    ["Size (A::limit) = pick();", "A::limit: Size"],
    ["void (*A::hook)(){pick()};", "A::hook: pointer function void"],
  ])("declares a variable in %s", (text, fact) => {
    expect(declared(text)).toEqual([`variable ${fact}`]);
    expect(factsOf(text).declarations[0].initializer).toBeDefined();
  });

  test.each(["void (*p)() = g;", "Size (*p)(Key) = g;", "int (&p)[2] = g;", "Size& p(a.b);"])(
    "and in a block: %s",
    (code) => {
      expect(statementsOf(code)).toMatchObject([{ variables: [{ name: "p", initializer: {} }] }]);
    },
  );
});

describe("a name with parentheses after it", () => {
  const values = [
    "new B",
    "new Box<int>(1)",
    "true",
    "make(false)",
    "nullptr",
    "sizeof(B)",
    "-n",
    "&n",
    "B{}",
    "static_cast<B>(n)",
  ];

  test.each(values)("is a variable if one item is %s", (value) => {
    const text = `static T a(B(), ${value});`;
    expect(declared(text)).toEqual(["variable a: T [static]"]);
    const { declarations, packed } = factsOf(text);
    expect(unpack(packed, "initializer", declarations[0].initializer)).toMatchObject({
      style: "parentheses",
      args: [{ kind: "call" }, {}],
    });
    expect(statementsOf(text)).toMatchObject([{ variables: [{ name: "a" }] }]);
  });

  test.each(["int()", "int(n)", "const B&", "B b = B()", "void (*run)()"])("is a function with %s", (item) => {
    expect(declared(`T a(${item});`)).toEqual(["function a"]);
  });

  test.each(["B()", "B(n)", "n", "m * n", "long(m), n"])("is left to lookup with %s", (items) => {
    expect(declared(`T a(${items});`)).toEqual(["variable? a: T", "function a"]);
  });
});

test.each([
  "template <class T> Box(T, T) -> Box<T>;",
  "template <class T> explicit Box(T*) noexcept -> n::Box<Ptr<T>>;",
  "template <class T> requires Small<T> Box(T) -> Box<T>;",
  "Box(const char*) -> Box<Text>;",
  "explicit Box(int) -> Box<long>;",
])("a deduction guide declares nothing: %s", (guide) => {
  expect(declared(`${guide}\nauto make() -> Box<int>;`)).toEqual(["function make"]);
});

describe("constraints", () => {
  test.each([
    "template <class T> requires requires(T t) { t.size(); } int f(T t) { return 1; }",
    "template <class T> requires requires { typename T::key; } || n::Small<T> int f(T t) { return 1; }",
    "template <class T> requires (sizeof(T) > 4) && Traits<T>::value int f(T t) { return 1; }",
    "template <class T> int f(T t) requires requires { { t.size() } -> Small; } { return 1; }",
    "template <class T> auto f(T t) -> int requires (Small<T>) { return 1; }",
    "template <class T> int Box<T>::f(int) && requires (Small<T>) { return 1; }",
  ])("leave a template with its body: %s", (text) => {
    const { declarations, packed } = factsOf(text);
    expect(declarations).toMatchObject([{ name: "f", templates: [["T"]] }]);
    expect(unpack(packed, "body", declarations[0].body).block.body).toMatchObject([{ kind: "return" }]);
  });

  test("evaluate nothing", () => {
    expect(statementsOf("if constexpr (requires { a.b(); }) c();")).toMatchObject([
      { condition: { kind: "unevaluated", op: "requires" } },
    ]);
  });

  test("have no keywords before C++20", () => {
    expect(declared("struct concept { bool requires; }; concept* held;")).toEqual([
      "class concept",
      "variable requires: bool",
      "variable held: pointer concept",
    ]);
  });
});

describe("a name that may be a macro from outside", () => {
  test.each([
    ["IR::Node* root;", ["variable root: pointer IR::Node"]],
    ["API ::Node* root;", ["variable root: pointer ::Node"]],
    ["struct RGB black{0, 0, 0};", ["variable black: RGB"]],
    ["struct ID {}; struct ID Last;", ["class ID", "variable Last: ID"]],
    ["typedef struct _TAG TAG;", ["alias TAG: _TAG"]],
    ["struct emit {}; emit last;", ["class emit", "variable last: emit"]],
  ])("is none in %s", (text, facts) => {
    expect(declared(text)).toEqual(facts);
  });

  test.each([
    ["register_all(a); int x;", ["variable x: int"]],
    ["struct A { reflect(A); A(int); };", ["class A", "function A"]],
    ["class exported A : public B { int x; };", ["class A", "variable x: int"]],
    ["class A SEALED : public B { int x; };", ["class A", "variable x: int"]],
    ["struct A { MAYBE_CONSTEXPR A(); inlined A(int) : x(1) {} };", ["class A", "function A", "function A"]],
    ["exported n::Node* root;", ["variable root: pointer n::Node"]],
    ["Result CALL run(char* RESTRICT p, IN OUT HANDLE h);", ["function run"]],
    ["typedef int (CALL* Run)(int);", ["alias Run: pointer function int"]],
  ])("is one in %s", (text, facts) => {
    expect(declared(text)).toEqual(facts);
  });

  test("leaves a note, since it may stand for `inline`", () => {
    expect(factsOf("inlined int f() { return 1; }").declarations).toMatchObject([{ notes: ["macro:inlined"] }]);
  });
});

describe("a gap in the grammar", () => {
  test.each([
    ["x.operator bool();", { callee: { member: { name: "operator cast" } } }],
    ["delete[] (char*) p;", { kind: "delete", operand: { kind: "cast" } }],
    ["p->~Box<T>();", { callee: { member: { name: "~Box" } } }],
    ["x = new (T);", { right: { kind: "new", type: { name: { name: "T" } } } }],
    ["x = a ? b : throw E();", { right: { else: { op: "throw" } } }],
    ["(a.b = 1, c);", { right: { left: { kind: "assign" } } }],
    ["x = [&] -> int { return 1; };", { right: { kind: "lambda", defaultCapture: "&" } }],
    ["x = (f()) && b;", { right: { op: "&&", left: { kind: "call" } } }],
    ["x = short{1};", { right: { kind: "construct" } }],
    ["x = (n::max)(a, b, c);", { right: { kind: "call", callee: { name: "max" }, args: [{}, {}, {}] } }],
    ['def("n"_a = g());', { args: [{ right: { kind: "call" } }] }],
    ["x = S{.a{g()}};", { right: { args: [{ items: [{ kind: "call" }] }] } }],
  ])("is bridged in %s", (code, expression) => {
    expect(statementsOf(code)).toMatchObject([{ expression }]);
  });

  test.each([
    ["unsigned n : 4 = 1; Byte : 4;", ["variable n: unsigned int"]],
    ["void f(const char* const = nullptr);", ["function f"]],
    ["template <class T> static auto f(T t) -> decltype(t.a(), void());", ["function f [static]"]],
    ["template <class T = int[4], class U = T&&> void f();", ["function f"]],
    ["using Bases::operator()...;", ["using Bases::operator()"]],
    ["typedef int (A::*Get)() const;", ["alias Get: pointer function int"]],
  ])("is bridged in the member %s", (member, facts) => {
    expect(declared(`struct A { ${member} };`).slice(1)).toEqual(facts);
  });

  test("does not hide an inline conversion function outside its class", () => {
    expect(declared("inline A::operator bool() const { return true; }")).toEqual([
      "function A::operator cast [inline]",
    ]);
  });

  test("does not cost the statements of a lambda in a long table", () => {
    const row = '{"a", 1, [](void* p) { if (p) { auto q = static_cast<n::Box<int>*>(p); q->set(f(g(1))); } }},';
    expect(declared(`Row rows[] = {${row.repeat(3)}};`)).toEqual(["variable rows: array Row"]);
  });

  test("keeps the pointers of a pack", () => {
    const { declarations, packed } = factsOf("template <class... T> void f(T*... all);");
    expect(unpack(packed, "signature", declarations[0].signature).parameters).toMatchObject([
      { name: "all", variadic: true, type: { kind: "pointer" } },
    ]);
  });

  test("keeps the words that it leaves out", () => {
    expect(factsOf("decltype(first(), second()) x;").unreadWords).toEqual(expect.arrayContaining(["first", "second"]));
  });

  test("does not cost a value that is included, nor count for the file that holds it", () => {
    expect(declared('const char* text =\n#include "text.inc"\n;')).toEqual(["variable text: pointer const char"]);
    expect(declared('{"a", -1}, {"b", 2},')).toEqual([]);
  });
});

test("`foreach` is Qt's loop only where it cannot be a function", () => {
  const { declarations, packed } = extractFacts(
    "void foreach(A a, B b) { foreach (int x, xs) a.foreach(x); foreach(a, b); }",
    [...knownMacros("c++17").values()],
    [],
  );
  expect(unpack(packed, "body", declarations[0].body).block.body).toMatchObject([
    { kind: "range-for", variable: { name: "x" }, body: { expression: { kind: "call" } } },
    { expression: { callee: { name: "foreach" } } },
  ]);
});

test("a coroutine may return braces", () => {
  expect(statementsOf("co_return {a, b};")).toMatchObject([{ kind: "co_return", value: { kind: "list" } }]);
});

test.each([
  ["a statement outside a function", "count = next();"],
  ["a keyword as a name", "int new;"],
  ["a namespace past the limit", `${"namespace n {".repeat(257)} int x; ${"}".repeat(257)}`],
  ["a test past the limit", `#if ${"(".repeat(300)}1${")".repeat(300)}\n#endif`],
  ["a condition past the limit", `#if A\n${Array.from({ length: 300 }, (_, n) => `#elif A${n}\n`).join("")}#endif`],
])("%s is reported as not read", (_, text) => {
  expect(extractFacts(text, [], []).partlyParsed).toBe(true);
});
