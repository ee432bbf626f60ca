import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { Budget } from "../../src/model/budget/budget.js";
import { type Place, touches } from "../../src/model/evaluate/event.js";
import type { Routine } from "../../src/model/evaluate/routine.js";
import type { Program } from "../../src/model/program.js";
import { Constants } from "../../src/model/summaries/constants.js";
import { type EffectQuestion, effects } from "../../src/model/summaries/effects.js";
import { every, FixedPoint, some, summarized } from "../../src/model/summaries/fixed-point.js";
import { callersOf } from "../../src/model/summaries/sequence.js";
import { callsTo, comesBefore, type Effect } from "../../src/model/summaries/witness.js";
import { programOf } from "../support/project.js";
import { routineNamed } from "../support/routines.js";

const location = { file: { path: "a.cpp" }, start: 0, end: 0 } as Routine["location"];
const nodesUpTo = (count: number) => Array.from({ length: count }, (_, index) => ({ index, location }));
type GraphNode = ReturnType<typeof nodesUpTo>[number];

describe("a fixed point", () => {
  const SIZE = 9;
  const index = fc.nat(SIZE - 1);
  const graphs = fc.record({
    edges: fc.array(fc.array(index, { maxLength: 3 }), { minLength: SIZE, maxLength: SIZE }),
    goals: fc.uniqueArray(index, { maxLength: 2 }),
    order: fc.shuffledSubarray([...Array(SIZE).keys()], { minLength: SIZE }),
  });

  function distanceIn(edges: number[][], goals: number[], from: number) {
    const distances = new Map([[from, 0]]);
    for (const [node, distance] of distances) {
      if (goals.includes(node)) return distance;
      for (const next of edges[node]!) if (!distances.has(next)) distances.set(next, distance + 1);
    }
    return Infinity;
  }

  test("gives what a search from each node gives, in any order of questions", () => {
    fc.assert(
      fc.property(graphs, ({ edges, goals, order }) => {
        const nodes = nodesUpTo(SIZE);
        const nextOf = ({ index }: GraphNode) => edges[index]!.map((next) => nodes[next]!);
        const model = { budget: new Budget() };
        const reaches = new FixedPoint<GraphNode, boolean>(model, {
          start: false,
          *fold(node) {
            return (yield* some(nextOf(node))) || goals.includes(node.index);
          },
        });
        const distance = new FixedPoint<GraphNode, number>(model, {
          start: Infinity,
          *fold(node) {
            let least = goals.includes(node.index) ? 0 : Infinity;
            // A fold may ask directly too, from code that cannot yield.
            for (const next of nextOf(node))
              least = Math.min(least, 1 + (next.index % 2 ? yield next : distance.of(next)));
            return least;
          },
        });
        for (const from of order) {
          expect(distance.of(nodes[from]!)).toBe(distanceIn(edges, goals, from));
          expect(reaches.of(nodes[from]!)).toBe(distanceIn(edges, goals, from) < Infinity);
        }
        expect(model.budget.overruns).toEqual([]);
      }),
      { seed: 13, numRuns: 500 },
    );
  });

  test("follows a chain far deeper than the stack", () => {
    const nodes = nodesUpTo(100_000);
    const length = new FixedPoint<GraphNode, number>(
      { budget: new Budget() },
      {
        start: 0,
        *fold({ index }) {
          return nodes[index + 1] ? 1 + (yield nodes[index + 1]!) : 0;
        },
      },
    );
    expect(length.of(nodes[0]!)).toBe(99_999);
  });

  test("says so when a cycle does not settle", () => {
    const budget = new Budget();
    const endless = new FixedPoint<GraphNode, number>(
      { budget },
      {
        start: 0,
        *fold(node) {
          return 1 + (yield node);
        },
      },
    );
    endless.of(nodesUpTo(1)[0]!);
    expect(budget.overruns).toEqual([{ path: "a.cpp", offset: 0, reason: expect.stringContaining("200 rounds") }]);
  });
});

test("a property can be folded over callers, through recursion", async () => {
  const program = await programOf(`
    void ping(); void pong() { ping(); } void ping() { pong(); } void shared() {}
    int main() { ping(); shared(); } void other() { shared(); }`);
  const onlyFromMain = summarized(true, function* (model: Program, routine: Routine) {
    const callers = callersOf(model, routine).map((call) => call.routine);
    return routine.name === "main" || (callers.length > 0 && (yield* every(callers)));
  });
  expect(["pong", "ping", "shared"].map((name) => onlyFromMain(program, routineNamed(program, name)))).toEqual([
    true,
    true,
    false,
  ]);
});

const spell = ({ root, path }: Place) =>
  [root, ...path].map((step) => (typeof step === "string" ? step : step.name)).join(".");
const told = (effect: Effect) =>
  [...callsTo(effect).map(({ entered }) => entered.name), `${effect.label} ${spell(effect.place!)}`].join(" > ");

const accesses: EffectQuestion<Program> = {
  select: (event) => touches(event) && event.mode,
  stopsAt: ({ passes }) => passes === false,
};

async function effectsOfProbe(fixture: string, question = accesses) {
  const program = await programOf(`int a, b;\n${fixture}`);
  return effects(question)(program).of(routineNamed(program, "probe")).map(told);
}

describe("the effects of a routine", () => {
  test.each([
    [
      "come with the shortest chain",
      "void f() { a = 1; } void g() { f(); } void probe() { g(); f(); }",
      ["f > write a"],
    ],
    [
      "are in the order of distance, then of the code",
      "void f() { b = 1; } void probe() { f(); a = 1; }",
      ["write a", "f > write b"],
    ],
    [
      "go round mutual recursion",
      "void g(); void f() { g(); a = 1; } void g() { f(); b = 1; } void probe() { f(); }",
      ["f > write a", "f > g > write b"],
    ],
    [
      "see through references and pointers",
      "void f(int& x, int* y) { x = *y; } void probe() { f(a, &b); }",
      ["f > write a", "f > read b"],
    ],
    [
      "see through `this`",
      "struct S { int n; void set() { n = 1; } } s; void probe() { s.set(); }",
      ["S::set > write s.n"],
    ],
    ["leave out a local object", "struct S { int n; void set() { n = 1; } }; void probe() { S s; s.set(); }", []],
    [
      "include those of a lambda that is passed on, on what it captures",
      "template <class F> void run(F f) { f(); } void set(int& x) { run([&] { x = 1; }); } void probe() { set(a); }",
      ["set > run > a lambda > write a"],
    ],
    [
      "follow a virtual call to the class that was passed",
      `struct B { virtual void f() { a = 1; } }; struct D : B { void f() override { b = 1; } };
       void use(B& object) { object.f(); } void probe() { D d; use(d); }`,
      ["use > D::f > write b"],
    ],
  ])("%s", async (_, fixture, expected) => {
    expect(await effectsOfProbe(fixture)).toEqual(expected);
  });

  test.each([
    ["an argument", "void f(bool on) { if (on) a = 1; } void probe() { f(false); }", false],
    ["an argument at another call", "void f(bool on) { if (on) a = 1; } void probe() { f(false); f(true); }", true],
    [
      "an argument that is passed on",
      "void f(int n) { if (n > 2) a = 1; } void g(int n) { f(n); } void probe() { g(2); }",
      false,
    ],
    ["an argument that is changed", "void f(int n) { n++; if (n > 2) a = 1; } void probe() { f(2); }", true],
    ["a default argument", "void f(int* p = nullptr) { if (!p) return; a = 1; } void probe() { f(); }", false],
    ["a constant", "constexpr int kOff = 0; const int kLevel = kOff; void probe() { if (kLevel) a = 1; }", false],
    [
      "a function's result",
      "bool on(int n) { if (n < 3) return false; return true; } void probe() { if (on(2)) a = 1; }",
      false,
    ],
    ["a local", "void f(int n) { const bool on = n > 2; if (on) a = 1; } void probe() { f(1); }", false],
    [
      "a member that the constructor sets",
      "struct S { int* p; S(int* q = 0) : p(q) { if (p) a = 1; } }; void probe() { S s; }",
      false,
    ],
    [
      "a member that is initialized from itself",
      "int id(int n) { return n; } struct S { int n; S() : n(id(n)) { if (n) a = 1; } }; void probe() { S s; }",
      true,
    ],
    ["a branch that a macro writes", "#define WHEN(c, x) ((c) ? (x) : 0)\nvoid probe() { WHEN(false, a = 1); }", false],
    [
      "an early exit that a macro writes",
      "#define UNLESS(c, x) if (c) return; x\nvoid probe() { UNLESS(false, a = 1); }",
      true,
    ],
    [
      "a member that a method sets later",
      "struct S { int n; S() : n(0) { idle(); if (n) a = 1; set(); } void idle() {} void set() { n = 1; } }; void probe() { S s; }",
      false,
    ],
    [
      "a member that a method has set",
      "struct S { int n; S() : n(0) { set(); if (n) a = 1; } void set() { n = 1; } }; void probe() { S s; }",
      true,
    ],
    [
      "a loop that is not entered",
      "void f(int n) { for (int i = 0; i < n; i++) a = 1; } void probe() { f(0); }",
      false,
    ],
    [
      "a loop that is entered",
      "void f(int n) { for (int i = 0; i < n; i++) if (i) a = 1; } void probe() { f(2); }",
      true,
    ],
    ["a switch", "void f(int n) { switch (n) { case 0: break; default: a = 1; } } void probe() { f(0); }", false],
    [
      "a switch that falls through",
      "void f(char c) { switch (c) { case 'a': b = 1; case 'b': a = 1; } } void probe() { f('a'); }",
      true,
    ],
    ["an enumerator", "enum Level { Low = 2, Mid, High = 1 << 3 }; void probe() { if (Mid >= High) a = 1; }", false],
    [
      "an enumerator with a second name",
      "enum Level { Low, Least = Low }; void probe() { if (Low == Least) a = 1; }",
      true,
    ],
    ["a bit", "void f(unsigned mask) { if (mask & (1u << 2)) a = 1; } void probe() { f(1 | 2); }", false],
    [
      "a parameter that counts up for ever",
      "void f(int n) { if (n == 900) a = 1; f(n + 1); } void probe() { f(0); }",
      true,
    ],
    ["a recursive call", "void f(int n) { if (n == 0) a = 1; else f(n - 1); } void probe() { f(2); }", true],
    ["a static that can change", "bool on; void probe() { if (on) a = 1; }", true],
  ])("heed a test of %s", async (_, fixture, isReached) => {
    expect((await effectsOfProbe(fixture)).some((each) => each.endsWith("write a"))).toBe(isReached);
  });

  test("can take statics to hold their first values", async () => {
    const question = { ...accesses, constants: (program: Program) => new Constants(program, () => "its first value") };
    const fixture = "bool off; int level = 2; void probe() { if (off) a = 1; if (level > 1) b = 1; }";
    expect(await effectsOfProbe(fixture, question)).toEqual(["read off", "read level", "write b"]);
  });

  test("can be asked of `this`, of a parameter, of some events, and past a thread's start", async () => {
    const program = await programOf(`
      #include <thread>
      int a, b; void work() { b = 1; } void set(int& x) { x = 1; }
      struct S { int n; void probe(int& out) { set(n); set(out); set(a); std::thread t(work); } };`);
    const probe = routineNamed(program, "probe");
    const writes = effects(accesses)(program);
    const [first, , third, start] = probe.eventsOf("call");
    expect(writes.of(probe, probe).map(told)).toEqual(["set > write this.n"]);
    expect(writes.of(probe, probe.behaviour.parameters[0]).map(told)).toEqual(["set > write out"]);
    expect(writes.of(probe, third!.args[0]!.place!.root as never).map(told)).toEqual(["set > write a"]);
    expect(writes.behind([first!]).map(told)).toEqual([]);
    expect(writes.behind([third!]).map(told)).toEqual(["set > write a"]);
    expect(writes.along([start!]).map(told)).toEqual(["work > write b"]);
    expect(comesBefore(writes.of(probe, probe)[0]!, writes.of(probe)[0]!)).toBe(true);
    expect(comesBefore(writes.of(probe)[0]!, writes.of(probe, probe)[0]!)).toBe(false);
  });

  test("are the same whichever routine of a cycle is asked first", async () => {
    const callees = fc.array(fc.array(fc.nat(5), { maxLength: 3 }), { minLength: 6, maxLength: 6 });
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 });
    const property = fc.asyncProperty(callees, order, async (calls, asked) => {
      const fixture = [
        "int v0_, v1_, v2_;",
        ...calls.map((_, index) => `void f${index}(int& x);`),
        ...calls.map((to, index) => {
          const body = to.map((callee, at) => `f${callee}(${at % 2 ? "x" : `v${at}_`});`).join(" ");
          return `void f${index}(int& x) { ${body} ${index % 2 ? "x" : `v${index % 3}_`} = 1; }`;
        }),
      ].join("\n");
      const answers = async (indexes: number[]) => {
        const program = await programOf(fixture);
        const writes = effects(accesses)(program);
        return Object.fromEntries(
          indexes.map((index) => [index, writes.of(routineNamed(program, `f${index}`)).map(told)]),
        );
      };
      expect(await answers(asked)).toEqual(await answers(asked.toSorted()));
    });
    await fc.assert(property, { seed: 13, numRuns: 40 });
  });
});
