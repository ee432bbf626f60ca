import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { RULES } from "../../src/rules/catalogue.js";
import { staticwise } from "./run.js";

const run = (...args: string[]) => staticwise("/", args);
const projectFile = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

test("--version is the package's", () => {
  expect(run("--version")).toEqual({
    status: 0,
    stdout: `${JSON.parse(projectFile("package.json")).version}\n`,
    stderr: "",
  });
});

test("the manual has every flag of check", () => {
  const flags = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, flag]) => flag);
  const { status, stdout } = run("check", "--help");
  expect([status, flags(stdout, /^ {2}(--[\w-]+)/gm)]).toEqual([
    0,
    flags(projectFile("docs/command-line.md"), /^\| `(--[\w-]+)/gm),
  ]);
});

test("a missing or unknown command exits 2", () => {
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage: staticwise") });
  expect(run("chek")).toMatchObject({ status: 2, stderr: expect.stringContaining("Did you mean check?") });
});

test("rules lists every rule", () => {
  expect(
    run("rules")
      .stdout.match(/(?<=^ {2})\S+/gm)!
      .sort(),
  ).toEqual(RULES.map(({ id }) => id).sort());
});

test("explain prints the rule's page", () => {
  expect(run("explain", "init-order")).toEqual({
    status: 0,
    stdout: projectFile("docs/rules/init-order.md"),
    stderr: "",
  });
  expect(run("explain", "order-init")).toMatchObject({ status: 2, stderr: expect.stringContaining("unknown rule") });
});
