import fc from "fast-check";

const UNITS = ["a.cpp", "b.cpp", "main.cpp"];

/** Ways to define a global, and to read it. Only the first few are initialized before any code runs. */
const CONSTANT = [
  (name: string) => ({ type: "int", definition: `int ${name} = 3 * 4;`, read: name }),
  (name: string) => ({ type: "Point", definition: `Point ${name}(7);`, read: `${name}.x` }),
  (name: string) => ({ type: "Pair", definition: `Pair ${name} = {1, folded(2)};`, read: `${name}.second` }),
];
const DYNAMIC = [
  (name: string, value: string) => ({ type: "int", definition: `int ${name} = late(${value});`, read: name }),
  (name: string, value: string) => ({ type: "Cell", definition: `Cell ${name}(${value});`, read: `${name}.get()` }),
  (name: string, value: string) => ({
    type: "Pair",
    definition: `Pair ${name} = {1, late(${value})};`,
    read: `${name}.second`,
  }),
];

const PRELUDE = `#pragma once
int late(int value);
constexpr int folded(int value) { return value + 1; }
struct Point { constexpr Point(int x) : x(x) {} int x; };
struct Pair { int first, second; };
struct Cell { Cell(int value) : value(late(value)) {} int get() const { return value; } int value; };
template <class F> int apply(F f) { return f(); }
template <class F> int ignore(F) { return 0; }
inline int keep(const void*) { return 0; }
`;

/** Each wraps an expression in some code: a declaration for the header, a definition, and the new expression. */
const LINKS: ((id: string, inner: string) => [string, string, string])[] = [
  (id, inner) => [`int f${id}();`, `int f${id}() { return ${inner}; }`, `f${id}()`],
  (id, inner) => [`struct C${id} { C${id}(); int n; };`, `C${id}::C${id}() : n(${inner}) {}`, `C${id}().n`],
  (id, inner) => [`struct B${id} { int n = ${inner}; }; struct D${id} : B${id} {};`, "", `D${id}().n`],
  (id, inner) => [`int d${id}(int n = ${inner});`, `int d${id}(int n) { return n; }`, `d${id}()`],
  (id, inner) => [
    `struct O${id} { int operator+(int) const; };`,
    `int O${id}::operator+(int) const { return ${inner}; }`,
    `(O${id}() + 1)`,
  ],
  (id, inner) => [`int s${id}();`, `int s${id}() { static int n = ${inner}; return n; }`, `s${id}()`],
  (id, inner) => [`inline int l${id}() { return apply([] { return ${inner}; }); }`, "", `l${id}()`],
  (id, inner) => [`template <class T> T t${id}() { return ${inner}; }`, "", `t${id}<int>()`],
  (id, inner) => [`int p${id}(bool on);`, `int p${id}(bool on) { return on ? ${inner} : 0; }`, `p${id}(true)`],
  // These never evaluate it.
  (id, inner) => [
    `int q${id}(bool on);`,
    `int q${id}(bool on) { if (!on) return 0; return ${inner}; }`,
    `q${id}(false)`,
  ],
  (id, inner) => [`inline int i${id}() { return ignore([] { return ${inner}; }); }`, "", `i${id}()`],
  (_, inner) => ["", "", `int(sizeof(${inner}))`],
];

const index = (count: number) => fc.nat({ max: count - 1 });

const global = fc.record({
  unit: index(UNITS.length),
  form: index(CONSTANT.length + DYNAMIC.length * 2),
  target: fc.nat({ max: 100 }),
  onlyAddress: index(6),
  chain: fc.array(fc.record({ link: index(LINKS.length), unit: index(UNITS.length) }), { maxLength: 3 }),
});

/**
 * A program of three units whose globals read one another through chains of calls. A global reads only those before it,
 * since the sanitizer is blind to order within a unit.
 */
export function startUpProgram(seed: number): Map<string, string> {
  const [globals = []] = fc.sample(fc.array(global, { minLength: 4, maxLength: 6 }), {
    seed,
    numRuns: 1,
    unbiased: true,
  });
  const header = [PRELUDE];
  const units = UNITS.map(() => ['#include "all.h"']);
  const reads: string[] = [];
  globals.forEach(({ unit, form, target, onlyAddress, chain }, number) => {
    const other = target % (number || 1);
    let value = number === 0 ? "1" : onlyAddress === 0 ? `keep(&g${other})` : reads[other]!;
    chain.forEach((step, depth) => {
      const [declaration, definition, expression] = LINKS[step.link]!(`${number}_${depth}`, value);
      header.push(declaration);
      units[step.unit]!.push(definition);
      value = expression;
    });
    const { type, definition, read } = [...CONSTANT, ...DYNAMIC, ...DYNAMIC][form]!(`g${number}`, value);
    header.push(`extern ${type} g${number};`);
    units[unit]!.push(definition);
    reads.push(read);
  });
  units.at(-1)!.push("int late(int value) { return value; }", "int main() {}");
  const textOf = (lines: string[]) => `${lines.filter(Boolean).join("\n")}\n`;
  return new Map([
    ["all.h", textOf(header)],
    ...UNITS.map((path, unit): [string, string] => [path, textOf(units[unit]!)]),
  ]);
}
