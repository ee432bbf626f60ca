import fc from "fast-check";

/** Code for the header, for `library.cpp`, and for the body of `main`. `$` stands for a name of its own. */
interface Part {
  header?: string;
  library?: string;
  /** Before `main`, in its file. */
  client?: string;
  use?: string;
}

const oneOf = fc.constantFrom;

const PRELUDE = `
template <class T> const T& larger(const T& a, const T& b) { return a < b ? b : a; }
template <class... Ts> int count(Ts&&...) { return sizeof...(Ts); }
inline int byValue(int n) { return n; }
inline int byReference(const int& n) { return n; }
inline int byWider(const long& n) { return int(n); }
struct Sink { template <class T> Sink& operator<<(const T&) { return *this; } };`;

/** Where the statement is that uses the part. Some of these are never compiled into the program. */
const placed = (statement: string) =>
  oneOf<Part[]>(
    { use: statement },
    { use: `[&] { ${statement} }();` },
    { client: `void run_$(int n) { ${statement} }` },
    { client: `inline void run_$(int n) { ${statement} }` },
    { client: `inline void run_$(int n) { ${statement} }`, use: "run_$(n);" },
    { client: `template <class T> void run_$(T n) { ${statement} }` },
    { client: `struct Run_$ { Run_$(int n) { ${statement} } };` },
    { client: `struct Run_$ { Run_$(int n) { ${statement} } };`, use: "Run_$ run(n);" },
  );

const USES = [
  "n += @;",
  "n += byValue(@);",
  "n += byReference(@);",
  "n += byReference(+@);",
  "n += byWider(@);",
  "n += larger(n, @);",
  "n += larger<long>(n, @);",
  "n += count(n, @);",
  "n += sizeof(@);",
  "n += n ? @ : 2;",
  "n += byReference(n > 1 ? @ : n);",
  "const int* p = &@; n += *p;",
  "Sink() << @;",
];

const member = (hasInlineVariables: boolean) =>
  fc
    .record({
      declaration: oneOf(
        ["static int $;", "int #::$;"],
        ["static const int $;", "const int #::$ = 1;"],
        ["static const int $ = 1;", "const int #::$;"],
        ["static constexpr int $ = 1;", "constexpr int #::$;"],
        ["enum { $ = 1 };", ""],
        ...(hasInlineVariables ? [["static inline int $;", ""]] : []),
      ),
      home: oneOf("nowhere", "nowhere", "library", "header"),
      isTemplate: fc.boolean(),
      use: oneOf(...USES),
    })
    .filter(({ declaration: [text], use }) => !text!.startsWith("enum") || !/&@|larger\(/.test(use))
    .chain(({ declaration: [text, outside], home, isTemplate, use }) => {
      const head = isTemplate ? "template <class T> " : "";
      const definition = outside && head + outside.replace("#", isTemplate ? "Of_$<T>" : "Of_$");
      const isInHeader = home === "header" || (home === "library" && isTemplate);
      return placed(use.replace("@", isTemplate ? "Of_$<int>::$" : "Of_$::$")).map((place) => ({
        ...place,
        header: `${head}struct Of_$ { ${text} };\n${isInHeader ? definition : ""}`,
        library: home === "library" && !isTemplate ? definition : "",
      }));
    });

const inHeader = oneOf(
  "int $() { return 1; }",
  "inline int $() { return 1; }",
  "static int $() { return 1; }",
  "constexpr int $() { return 1; }",
  "inline int $();\nint $() { return 1; }",
  "namespace { int $() { return 1; } }",
  "template <class T> int $() { return 1; }",
  "template <class T> int $();\ntemplate <> int $<int>() { return 1; }",
  "template <class T> int $();\ntemplate <> inline int $<int>() { return 1; }",
  "struct Of_$ { int $(); };\nint Of_$::$() { return 1; }",
  "int $;",
  "const int $ = 1;",
  "extern const int $ = 1;",
  'const char* $ = "";',
  'const char* const $ = "";',
  "__attribute__((weak)) int $ = 1;",
  "#ifdef WITH_$\nint $ = 1;\n#endif",
).map((header): Part => ({ header }));

const external = fc
  .tuple(
    oneOf(
      ["extern int $;", "int $ = 1;"],
      ["extern int $;", "static int $ = 1;"],
      ["extern int $;", "namespace { int $ = 1; }"],
      ["extern const int $;", "const int $ = 1;"],
      ["extern const int $;", "constexpr int $ = 1;"],
      ["extern const int $;", "extern const int $ = 1;"],
      ["extern const int $;", "extern const int $;\nconst int $ = 1;"],
    ),
    oneOf("n += $;", "n += sizeof($);").chain(placed),
  )
  .map(([[declaration, library], place]): Part => ({
    ...place,
    library,
    client: `${declaration}\n${place.client ?? ""}`,
  }));

const inClass = fc
  .tuple(
    oneOf("", "const ", "constexpr ", "inline ", "inline const ", "const volatile "),
    oneOf(
      "int $ = 1",
      "bool ${true}",
      "Kind $ = One",
      "Real $ = 1",
      "Count $ = 1",
      "int $[] = {1}",
      "int* $ = nullptr",
    ),
  )
  .map(([specifiers, declarator]) => `struct Of_$ { static ${specifiers}${declarator}; };`);

const named = (text = "", index: number) => text.replaceAll("$", `item${index}x`);

/** Two translation units and their header. Each part is named `item<n>x`, and may or may not link. */
export function programToLink(seed: number) {
  const standard = seed % 2 === 0 ? "c++14" : "c++17";
  const arbitrary = fc.oneof({ arbitrary: member(standard === "c++17"), weight: 3 }, inHeader, external);
  const parts: Part[] = fc.sample(fc.noBias(arbitrary), { seed, numRuns: 30 });
  const all = (key: keyof Part, around = (text: string) => text) =>
    parts.map((part, index) => around(named(part[key], index))).join("\n");
  const files = new Map([
    ["shared.h", `#pragma once\n${PRELUDE}\n`],
    ["library.cpp", `#include "shared.h"\nnamespace app {\n${all("library")}\n}\n`],
    [
      "main.cpp",
      `#include "shared.h"\nnamespace app {\n${all("client")}\nvoid run(int n) {\n${all("use", (text) => `{ ${text} }`)}\n}\n}\nint main(int argc, char**) { app::run(argc); }\n`,
    ],
  ]);
  // One header for each part, since the definitions of one header are one finding.
  parts.forEach((part, index) => {
    files.set(`part${index}.h`, `namespace app {\n${named(part.header, index)}\n}\n`);
    files.set("shared.h", `${files.get("shared.h")}#include "part${index}.h"\n`);
  });
  return { files, standard } as const;
}

/** Classes with an initialized static member, which may or may not compile. */
export function programToCompile(seed: number) {
  const classes = fc.sample(fc.noBias(inClass), { seed, numRuns: 12 }).map(named);
  const text = ["enum Kind { One };", "typedef double Real;", "using Count = unsigned;", ...classes].join("\n");
  return { files: new Map([["main.cpp", `${text}\n`]]), standard: "c++17" } as const;
}
