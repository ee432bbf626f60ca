import { describe, expect, test } from "@jest/globals";
import { variableDeclarationsNamed } from "../../src/model/names/static-variables.js";
import { odrUsesOf } from "../../src/model/odr/odr-use.js";
import { firstEmittedUse } from "../../src/model/odr/variable-uses.js";
import { programOf } from "../support/project.js";

async function variableIn(fixture: string) {
  const program = await programOf(fixture);
  return { program, symbol: variableDeclarationsNamed(program, "it")[0]!.symbol };
}

describe("why a constant's address is needed", () => {
  test.each([
    ["const int* p = &A::it;", ["address"]],
    ["const int& r = A::it;", ["reference"]],
    ["byReference(A::it);", ["argument"]],
    ["std::max(n, A::it);", ["argument"]],
    ["list.push_back(A::it);", ["argument"]],
    ["byReference(n ? A::it : A::it);", ["argument", "argument"]],
    ["n = A::it + 1;", []],
    ["byValue(A::it);", []],
    ["byReference(+A::it);", []],
    ["const long& r = A::it;", []],
    ["std::max<long>(n, A::it);", []],
    ["n = sizeof(&A::it);", []],
    ["constexpr int most = std::max(1, A::it);", []],
  ])("in `%s`", async (statement, expected) => {
    const { program, symbol } = await variableIn(`
      struct A { static const int it = 1; };
      void byValue(int); void byReference(const int&);
      void f(int n, std::vector<int>& list) { ${statement} }`);
    expect(odrUsesOf(program, symbol).map(({ need }) => need.kind)).toEqual(expected);
  });
});

describe("whether a use reaches the linker", () => {
  const CYCLE =
    "inline int b(int n); inline int a(int n) { return n ? b(n - 1) : it; } inline int b(int n) { return a(n); }";
  const chain = Array.from({ length: 300 }, (_, n) => `inline int f${n + 1}() { return f${n}(); }`).join("\n");

  test.each([
    ["in an ordinary function", "int f() { return it; }", true],
    ["in an inline function that nothing calls", "inline int f() { return it; }", false],
    ["in one whose address is taken", "inline int f() { return it; } auto* p = &f;", true],
    ["in inline functions that only call each other", CYCLE, false],
    ["in such a cycle that main enters", `${CYCLE} int main() { return b(1); }`, true],
    ["at the end of a long chain", `inline int f0() { return it; }\n${chain}\nint main() { return f300(); }`, true],
    ["in the constructor of a class that is made", "struct A { A() { ++it; } }; void f() { A a; }", true],
    [
      "in the constructor of a class that is only a qualifier, whatever a comment says",
      "struct A { A() { ++it; } enum { K }; }; int f() { return A::K; /* A */ }",
      false,
    ],
    ["in an unused function whose name starts like an operator", "inline int operators() { return it; }", false],
    ["in a cast to void", "void f() { (void)it; }", false],
    ["in an arm that the default build leaves out", "#ifdef _WIN32\nint f() { return it; }\n#endif", false],
  ])("%s", async (_, code, expected) => {
    const { program, symbol } = await variableIn(`extern int it;\n${code}`);
    expect(firstEmittedUse(program, symbol) !== undefined).toBe(expected);
  });
});
