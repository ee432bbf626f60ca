import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import Ajv from "ajv";
import { parse } from "yaml";
import { DEFAULT_CONFIG, resolveConfig, settingsOf } from "../../src/config/config.js";
import { extendsTarget } from "../../src/config/extends.js";
import { VENDORED_FOLDERS } from "../../src/core/paths.js";
import { parseConfig } from "../../src/config/parse.js";
import { configJsonSchema } from "../../src/config/schema.js";
import { RULES } from "../../src/rules/catalogue.js";

const projectFile = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

test("a file overrides the one that it extends, merges its maps and adds to its lists", () => {
  const base = { drafts: true, preset: "all" as const, ignore: ["a"], macros: { A: "1", B: "1" } };
  expect(resolveConfig(base, { drafts: false, "max-comments": 0, ignore: ["b"], macros: { B: "2" } })).toEqual({
    ...DEFAULT_CONFIG,
    preset: "all",
    "max-comments": 0,
    ignore: ["a", "b"],
    macros: { A: "1", B: "2" },
  });
});

test.each([
  [".github", { repo: ".github" }],
  ["acme/policy:ci/cpp.yaml", { owner: "acme", repo: "policy", path: "ci/cpp.yaml" }],
])("_extends: %s", (value, target) => {
  expect(extendsTarget(value)).toEqual(target);
});

describe("the rules that run", () => {
  test("follow the preset", () => {
    const off = (preset: "all" | "recommended") =>
      RULES.filter(({ id }) => !settingsOf(resolveConfig({ preset })).rules[id]);
    expect([off("all"), off("recommended")]).toEqual([[], RULES.filter(({ family }) => family === "advice")]);
  });

  test("are just the chosen ones, at the config's severity unless that is off", () => {
    const config = resolveConfig({ rules: { "init-order": "off", "racy-lazy-init": "note" } });
    expect(settingsOf(config).rules).not.toHaveProperty("init-order");
    expect(settingsOf(config, ["init-order", "racy-lazy-init"]).rules).toEqual({
      "init-order": "error",
      "racy-lazy-init": "note",
    });
  });

  test.each([
    ["rules: { racy_lazy_init: off }", "Did you mean `racy-lazy-init`?"],
    ["rules: { init-order: warn }", "Did you mean `warning`?"],
    ["init-order: off", "Did you mean `rules.init-order`?"],
  ])("are spelled out for %s", (text, hint) => {
    expect(parseConfig(text).problems).toMatchObject([{ message: expect.stringContaining(hint) }]);
  });
});

describe("what is published", () => {
  const published = JSON.parse(projectFile("schema/staticwise.schema.json"));
  const manual = projectFile("docs/configuration.md");

  test("has the JSON Schema that `npm run schema` writes", () => {
    expect(published).toEqual(configJsonSchema());
  });

  test("has examples that both schemas take, and an editor refuses a typo", () => {
    const validate = new Ajv().compile(published);
    const examples = manual.match(/(?<=```yaml\n)[^#][^`]+/g)!;
    for (const example of examples) {
      expect([parseConfig(example).problems, validate(parse(example))]).toEqual([[], true]);
    }
    expect(validate({ rules: { "init-ordr": "off" } })).toBe(false);
  });

  test("names every vendored folder", () => {
    expect(VENDORED_FOLDERS.filter((folder) => !manual.includes(`\`${folder}\``))).toEqual([]);
  });
});
