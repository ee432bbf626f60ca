import { describe, expect, test } from "@jest/globals";
import { buildAndRun } from "../support/compiler.js";
import { findingsOf, fixedFiles, projectOf } from "../support/project.js";
import { describeWith } from "../support/requires.js";

/** `name` is built in one unit, and read at start-up in another. */
const readEarly = (more: string, header = "", definition = `std::string name = "a";`) => `
//--- name.h
#include <string>
extern std::string name;
${header}
//--- name.cpp
#include "name.h"
${definition}
//--- main.cpp
#include "name.h"
const std::size_t length = name.size();
${more}
int main() { return length != 1; }`;

/** `use()` runs on two threads. */
const onThreads = (code: string) => `
#include <cstdio>
#include <memory>
#include <thread>
struct Tool { int size = 1; };
${code}
int main() { std::thread a([] { use(); }), b([] { use(); }); a.join(); b.join(); }`;

const labelled = (use: string, before = "") =>
  `
#include <cstdlib>
#include <string>
#include <vector>
const char* shown;
std::vector<const char*> history;
${before}
int label(const std::string& title) {
  static const std::string text = title + "!";
  ${use}
  return std::puts(text.c_str());
}
int main() { return label("a") + label("b") < 0; }`.replace("cstdlib>", "cstdio>\n#include <cstdlib>");

const DECLINED: Record<string, Record<string, string>> = {
  "init-order": {
    "a constant address": readEarly("constexpr const std::string* where = &name;"),
    "a constant address in a block": readEarly("bool f() { constexpr const std::string* at = &name; return at; }"),
    "a pointer that is set before any code runs": readEarly("const std::string* where = &name;"),
    "a name that a macro quotes": readEarly("std::string f() { return SHOW(name); }", "#define SHOW(x) (#x + x)"),
    "a name that a macro uses for a field too": readEarly(
      "struct Row { std::string name; };\nvoid f(Row& row) { FILL(row, name); }",
      "#define FILL(r, x) r.x = x",
    ),
    "an initializer that calls through a pointer": readEarly(
      "",
      "",
      `static int peek() { return name.size(); }\nint (*hook)() = peek;\nstd::string name(hook() + 1, 'a');`,
    ),
  },
  "racy-lazy-init": {
    "an attempt that outside code may fail": onThreads(
      `FILE* use() { static FILE* log; if (!log) log = std::fopen("log", "r"); return log; }`,
    ),
    "an attempt that our own code may fail": onThreads(`
bool isReady;
Tool* find() { return isReady ? new Tool : nullptr; }
Tool* use() { static Tool* tool; if (!tool) tool = find(); return tool; }`),
    "an instance that is moved away": onThreads(`
static std::shared_ptr<Tool> tool;
std::shared_ptr<Tool> take() { return std::move(tool); }
int use() { if (!tool) tool = std::make_shared<Tool>(); return tool->size; }`),
    "an instance that is released": onThreads(`
static std::unique_ptr<Tool> tool;
Tool* take() { return tool.release(); }
int use() { if (!tool) tool.reset(new Tool); return tool->size; }`),
  },
  "stale-static-local": {
    "a pointer stored in a global": labelled("shown = text.c_str();"),
    "a pointer stored by way of a local": labelled("const char* start = &text[0]; shown = start + 1;"),
    "a pointer stored in a container": labelled("history.push_back(text.data());"),
    "a reference that a callee keeps": labelled("keep(text);", "void keep(const std::string& s) { shown = s.data(); }"),
    "a use in a local class": labelled("struct Peek { static bool f() { return text.empty(); } };"),
  },
  "undefined-static-member": {
    "a callback that nothing sets": `
      struct Alarm { static void (*ring)(); };
      int main() { Alarm::ring(); }`,
    "a value given to a namesake that cannot see the class": `
      //--- limit.cpp
      int limit = 9;
      //--- main.cpp
      struct Queue { static int limit; };
      int main() { return Queue::limit - 9; }`,
  },
  "dynamic-global-constant": {
    "a copy of a setting that changes later": `
      int depth = 3;
      const int firstDepth = depth;
      int main() { depth = 5; return firstDepth - 3; }`,
  },
  "header-definition": {
    "a variable that a third unit needs at start-up": `
      // std: c++11
      //--- motto.h
      #include <string>
      std::string motto = "onward";
      int mottoSize();
      //--- a.cpp
      #include "motto.h"
      //--- motto.cpp
      #include "motto.h"
      int mottoSize() { return motto.size(); }
      //--- z.cpp
      #include "motto.h"
      const int size = mottoSize();
      int main() { return size - 6; }`,
  },
  "header-static-state": {
    "a name that another header has too": `
      //--- in.h
      static int bytes;
      //--- out.h
      static int bytes;
      //--- in.cpp
      #include "in.h"
      void add() { ++bytes; }
      //--- out.cpp
      #include "out.h"
      int sent() { return bytes; }
      //--- main.cpp
      #include "in.h"
      void add();
      int main() { add(); return bytes - 1; }`,
  },
};

const MENDED: Record<string, Record<string, string>> = {
  "init-order": {
    "a macro that only uses the name": readEarly("bool f() { return NONE(name); }", "#define NONE(x) x.empty()"),
  },
  "racy-lazy-init": {
    "a reset to what a factory gives": onThreads(`
Tool* make() { Tool* made = new Tool; made->size = 2; return made; }
int use() { static std::unique_ptr<Tool> tool; if (!tool) tool.reset(make()); return tool->size; }`),
  },
  "stale-static-local": {
    "a callee that only reads": labelled("show(text);", "void show(const std::string& s) { std::puts(s.c_str()); }"),
  },
  "unsynchronized-shared-state": {
    "a counter whose type is taken": onThreads(`
static int uses = 0;
decltype(uses) copyOf(decltype(uses) n) { return n; }
void use() { ++uses; }`),
  },
  "copyable-singleton": {
    "a copy of what a base template holds": `
      template <class T> struct Sole { static T& get() { static T one; return one; } };
      class Tally : public Sole<Tally> { friend struct Sole<Tally>; Tally() {} public: int sum = 0; void add() { ++sum; } };
      int main() { Tally tally = Tally::get(); tally.add(); return Tally::get().sum - 1; }`,
  },
  "destruction-order": {
    "a user with a constexpr constructor": `
      #include <string>
      std::string& trail() { static std::string text; return text; }
      struct Step { constexpr Step() {} ~Step() { trail().append(40, 'x'); } };
      Step last;
      int main() { trail().append(40, 'y'); }`,
  },
};

const rows = (table: typeof DECLINED) =>
  Object.entries(table).flatMap(([rule, fixtures]) => Object.entries(fixtures).map((row) => [rule, ...row] as const));

describe("no rewrite is offered", () => {
  test.each(rows(DECLINED))("by %s for %s", async (rule, _, fixture) => {
    const findings = await findingsOf(rule, projectOf(fixture));
    expect(findings.length).toBeGreaterThan(0);
    expect(findings.flatMap(({ fix }) => fix?.title ?? [])).toEqual([]);
  });
});

describeWith("g++", "the rewrite builds and runs", () => {
  test.each(rows(MENDED))("of %s for %s", async (rule, _, fixture) => {
    const project = projectOf(fixture);
    const files = await fixedFiles(rule, project);
    expect(files).not.toEqual(project.files);
    const result = await buildAndRun(files, { standard: project.standard, sanitizer: "address" });
    expect({ ...result, files }).toMatchObject({ stage: "clean", log: "" });
  });
});
