import { expect, test } from "@jest/globals";
import { format } from "../../src/cli/formats/text.js";
import { format as asJson } from "../../src/cli/formats/json.js";
import { analyzeFiles, projectOf, settingsFor } from "../support/project.js";

const inspect = async (user: string, sources = "main.cpp user.cpp") => {
  const { files } = projectOf(`//--- CMakeLists.txt
add_executable(app ${sources})
//--- main.cpp
#include <cstdlib>
int seed = std::rand();
extern int first;
int main() { return first; }
//--- aside.cpp
extern int seed;
int aside = seed;
//--- user.cpp
extern int seed;
${user}`);
  const report = await analyzeFiles(files, settingsFor(["init-order"]));
  return { root: "", report, contentOf: (path: string) => Buffer.from(files.get(path)!) };
};

const BEHIND = (macro: string) =>
  `int pick() {\n#ifdef ${macro}\n  return seed;\n#endif\n  return 0;\n}\nint first = pick();`;

test.each([
  ["a step in an arm that no build turns on", BEHIND("SEEDED"), /rests on an `#if` arm/],
  ["its place in such an arm", "#ifdef SEEDED\nint first = seed;\n#endif", /the `#if` arm that it is in/],
])("a finding with %s is latent", async (_, user, missing) => {
  const { report } = await inspect(`${user}\n//--- aside.cpp\n`);
  expect(report.findings).toMatchObject([{ severity: "note", latent: true, message: expect.stringMatching(missing) }]);
});

test("a step in another platform's arm is evidence, and one for documentation silences", async () => {
  const severities = async (macro: string) =>
    (await inspect(`${BEHIND(macro)}\n//--- aside.cpp\n`)).report.findings.map(({ severity }) => severity);
  expect([await severities("_WIN32"), await severities("DOXYGEN")]).toEqual([["error"], []]);
});

test("a cause that does harm is reported without its harmless places", async () => {
  const { findings } = (await inspect("int first = seed;")).report;
  expect(findings).toMatchObject([{ path: "user.cpp", severity: "error" }]);
  expect(findings[0].repeats).toBeUndefined();
});

test("a latent finding takes one line of the terminal, and is marked in JSON", async () => {
  const inspection = await inspect("");
  const [first, second] = format(inspection).split("\n");
  expect([first, second]).toEqual([expect.stringMatching(/^aside.cpp:2:5: note: Worth a look: .*\[init-order]$/), ""]);
  expect(JSON.parse(asJson(inspection)).findings).toMatchObject([{ latent: true, severity: "note" }]);
});
