import { expect, test } from "@jest/globals";
import { findingsOf, projectOf } from "../support/project.js";

/** The finding for an initializer that runs `body`, in which `use()` reads a static of another file. */
async function findingFor(body: string) {
  const project = projectOf(`
    //--- level.cpp
    int measure();
    int level = measure();
    //--- main.cpp
    #include <cassert>
    #include <cstdlib>
    #define SOFT_ASSERT(test) do { if (!(test)) use(); } while (0)
    extern int level;
    bool broken();
    int use() { return level; }
    int indirectly() { return use(); }
    struct Error { Error() { use(); } };
    void stop() { abort(); }
    void giveUp() { stop(); }
    [[noreturn]] void panic(int);
    int run() { ${body}; return 0; }
    int result = run();
    int main() { return result; }`);
  return (await findingsOf("init-order", project))[0];
}

test.each([
  "if (broken()) throw Error()",
  "if (broken()) { int code = use(); throw code; }",
  "int size = broken() ? throw use() : 1",
  "try { broken(); } catch (...) { use(); }",
  "if (broken()) { use(); exit(1); }",
  "if (broken()) { use(); giveUp(); }",
  "if (broken()) panic(use())",
  "if (!broken()) return 1; use(); abort()",
  "if (broken()) { use(); assert(false); }",
  "SOFT_ASSERT(!broken())",
  "CHECK(!broken()) << use()",
  "if (broken()) LOG(FATAL) << use()",
])("only a failure gets to the use in: %s", async (body) => {
  expect(await findingFor(body)).toMatchObject({ latent: true });
});

test.each([
  "use(); if (broken()) throw 1",
  "if (use()) abort()",
  "if (broken()) { use(); exit(0); }",
  "if (use()) return 1; abort()",
  "try { use(); } catch (...) { throw; }",
  "switch (rand()) { case 0: use(); break; default: abort(); }",
  "SOFT_ASSERT(level > 0)",
])("an ordinary run gets to the use in: %s", async (body) => {
  expect(await findingFor(body)).toMatchObject({ severity: "error" });
});

test("a longer ordinary path is shown in place of a failure path", async () => {
  const finding = await findingFor("if (broken()) throw use(); indirectly()");
  expect(finding?.severity).toBe("error");
  expect(finding?.trace.map(({ note }) => note)).toContain("`run()` calls `indirectly()`");
});
