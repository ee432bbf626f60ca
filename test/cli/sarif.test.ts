import { createRequire } from "node:module";
import { expect, test } from "@jest/globals";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { format } from "../../src/cli/formats/sarif.js";
import { folderWith } from "../support/folder.js";
import { LINK_BUG, ORDER_BUG, staticwise } from "./run.js";
import { FILES, FINDING, inspectionOf } from "./sample.js";

const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);

function runOf(sarif: string) {
  const log = JSON.parse(sarif);
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}

test("a real run is valid, and each result points at its rule's page", () => {
  const { results, tool } = runOf(
    staticwise(folderWith({ ...ORDER_BUG, ...LINK_BUG }), ["check", "--format=sarif"]).stdout,
  );
  const headings = results.map(
    ({ ruleIndex }: { ruleIndex: number }) => tool.driver.rules[ruleIndex].help.markdown.split("\n")[0],
  );
  expect(headings).toEqual(["# undefined-static-member", "# init-order"]);
});

test("a result has its flow, its fix and its fingerprint", () => {
  const step = (uri: string, startLine: number, text: string) => ({
    location: { physicalLocation: { artifactLocation: { uri }, region: { startLine } }, message: { text } },
  });
  const replacement = {
    deletedRegion: { startLine: 2, startColumn: 1, endLine: 2, endColumn: 12 },
    insertedContent: { text: "constexpr auto" },
  };
  expect(runOf(format(inspectionOf([FINDING]))).results).toMatchObject([
    {
      level: "error",
      partialFingerprints: { "staticwise/v1": "abc" },
      codeFlows: [
        {
          threadFlows: [{ locations: [step("cache.cpp", 2, "calls `home()`"), step("paths.cpp", 3, "reads `root`")] }],
        },
      ],
      fixes: [{ artifactChanges: [{ artifactLocation: { uri: "paths.cpp" }, replacements: [replacement] }] }],
    },
  ]);
});

test("odd names, bare findings and skipped files are valid too", () => {
  const finding = { ...FINDING, path: "c:é #1.cc", message: "`a{0}[b](1)`", trace: [], fix: null };
  const gaps = { skipped: [{ path: "a b.cc", reason: "binary" }], partlyParsed: ["b.cc"] };
  const { results, invocations } = runOf(format(inspectionOf([finding], FILES, gaps)));
  expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("c%3A%C3%A9%20%231.cc");
  expect(results[0].message.text).toBe("`a{{0}}\\[b\\](1)`. The linker decides.");
  expect(invocations[0].toolExecutionNotifications).toMatchObject([
    { message: { text: "Skipped: binary" } },
    { level: "note" },
  ]);
});
