/** Programs of three units whose functions call each other at random, so that most have cycles of calls. */
import fc from "fast-check";

const UNITS = 3;
const FUNCTIONS = 9;

/** Each takes the number of a function and of a unit. */
const STATEMENTS: ((to: number, unit: number) => string)[] = [
  (to) => `f${to}(n);`,
  (to) => `if (n > 1) n += f${to}(0);`,
  (to) => `if (on) return f${to}(n);`,
  (to) => `apply([n] { f${to}(n); });`,
  (to) => `n += pick${to}(n);`,
  (to) => `{ std::lock_guard<std::mutex> hold(mutex); f${to}(2); }`,
  (to) => `{ std::thread one(f${to}, 1), two(f${to}, 2); one.join(); two.join(); }`,
  (to) => `{ static int kept = f${to}(2); n += kept; }`,
  (to) => `if (n == 3) stop${to}(n);`,
  (_, unit) => `n += text${unit}.size();`,
  (_, unit) => `shelf${unit}().push_back(n);`,
  (_, unit) => `if (!lazy${unit}) lazy${unit} = new int(0);`,
  () => "count++;",
  () => "on = true;",
];

const target = fc.nat(FUNCTIONS - 1);
const statements = fc.record({ kind: fc.nat(STATEMENTS.length - 1), to: target });
const functions = fc.record({
  unit: fc.nat(UNITS - 1),
  body: fc.array(statements, { maxLength: 3 }),
  /** The next in a chain of references, and in one of calls that may not return. */
  next: target,
  ending: fc.constantFrom("return", "return", "stop"),
});

export const tangles = fc.record({
  functions: fc.array(functions, { minLength: FUNCTIONS, maxLength: FUNCTIONS }),
  /** For each unit, what its initializer calls and what its destructor does. */
  ends: fc.array(fc.tuple(target, target), { minLength: UNITS, maxLength: UNITS }),
});

type Tangle = typeof tangles extends fc.Arbitrary<infer Value> ? Value : never;

/** A program, and then revisions that each replace one function of the one before. */
export const editSeries = fc
  .tuple(tangles, fc.array(fc.tuple(target, functions), { minLength: 2, maxLength: 4 }))
  .map(([first, edits]) =>
    edits.reduce(
      (series, [index, replacement]) => [
        ...series,
        { ...first, functions: series.at(-1)!.functions.with(index, replacement) },
      ],
      [first],
    ),
  );

const each = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index));

const HEADER = [
  "#pragma once",
  ...["cstdlib", "mutex", "string", "thread", "vector"].map((name) => `#include <${name}>`),
  "extern bool on; extern int count; extern std::mutex mutex;",
  "template <class Work> void apply(Work work) { work(); }",
  ...each(
    UNITS,
    (unit) => `extern std::string text${unit}; extern int* lazy${unit}; std::vector<int>& shelf${unit}();`,
  ),
  ...each(FUNCTIONS, (index) => `int f${index}(int n); int& pick${index}(int n); void stop${index}(int n);`),
].join("\n");

export function filesOf({ functions, ends }: Tangle, names = ["a", "b", "c"]) {
  const units = ends.map(([first, last], unit) => [
    '#include "shared.h"',
    unit === 0 ? "bool on; int count; std::mutex mutex; int main() { return f0(1); }" : "",
    `std::string text${unit} = "text"; int* lazy${unit}; int size${unit} = std::rand();`,
    `std::vector<int>& shelf${unit}() { static std::vector<int> shelf; return shelf; }`,
    `int early${unit} = f${first}(2);`,
    `struct Late${unit} { ~Late${unit}() { count = f${last}(2); } } late${unit};`,
  ]);
  functions.forEach(({ unit, body, next, ending }, index) => {
    units[unit]!.push(
      `int& pick${index}(int n) { if (n) return pick${next}(n - 1); return ${next % 2 ? `size${unit}` : "count"}; }`,
      `void stop${index}(int n) { ${next % 3 === 0 ? "std::abort();" : next % 3 === 1 ? `stop${next}(n);` : "count = n;"} }`,
      `int f${index}(int n) {`,
      ...body.map(({ kind, to }) => STATEMENTS[kind]!(to, to % UNITS)),
      ending === "return" ? "return n; }" : `if (n) return n; stop${next}(n); }`,
    );
  });
  return new Map([
    ["shared.h", HEADER],
    ...units.map((lines, unit) => [`${names[unit]}.cpp`, lines.join("\n")] as const),
  ]);
}
