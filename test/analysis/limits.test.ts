import { expect, test } from "@jest/globals";
import { LIMITS } from "../../src/frontend/syntax/source-limits.js";
import { analyzeFiles } from "../support/project.js";

const filesIn = async (files: Record<string, string>) => (await analyzeFiles(new Map(Object.entries(files)))).files;

test("a build file that is too large to read is said to be skipped", async () => {
  expect(await filesIn({ "main.cpp": "int x;", Makefile: " ".repeat(LIMITS.fileBytes + 1) })).toMatchObject({
    skipped: [{ path: "Makefile", reason: "it is larger than 8 MiB" }],
  });
});
