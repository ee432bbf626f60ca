import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { parseConfig } from "../../src/config/parse.js";

const EVERY_KEY = `_extends: acme/policy:cpp.yml
standard: c++20
preset: all
ignore: ["généré/**"]
macros: { MY_API: "", "CHECK(a, b)": a == b }
fail-on: warning
max-comments: 0
drafts: true
`;

describe("a valid file", () => {
  test.each([
    ["a string", EVERY_KEY],
    ["a string with a mark", `\ufeff${EVERY_KEY}`],
    ["UTF-8 with a mark and CRLF", Buffer.from(`\ufeff${EVERY_KEY.replaceAll("\n", "\r\n")}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${EVERY_KEY}`, "utf16le")],
    ["UTF-16BE with no mark", Buffer.from(EVERY_KEY, "utf16le").swap16()],
    ["UTF-8 with CR", Buffer.from(EVERY_KEY.replaceAll("\n", "\r"))],
  ])("reads the same as %s", (_, content) => {
    expect(parseConfig(content)).toEqual({
      problems: [],
      config: {
        _extends: "acme/policy:cpp.yml",
        standard: "c++20",
        preset: "all",
        ignore: ["généré/**"],
        macros: { MY_API: "", "CHECK(a, b)": "a == b" },
        "fail-on": "warning",
        "max-comments": 0,
        drafts: true,
      },
    });
  });

  test.each(["", "# nothing yet\n", "rules:\n  # init-order: off\nignore:\n"])("may say nothing: %j", (text) => {
    expect(parseConfig(text)).toEqual({ config: {}, problems: [] });
  });

  test.each(["17", "C++17", "gnu++1z"])("may spell the standard as %s", (spelling) => {
    expect(parseConfig(`standard: ${spelling}`).config).toEqual({ standard: "c++17" });
  });

  test("keeps a macro's replacement as it was typed", () => {
    const { config } = parseConfig("macros:\n  A: 0x10\n  B: 1.0\n  C:\n  D: true\n  NULL: NULL\n");
    expect(config.macros).toEqual({ A: "0x10", B: "1.0", C: "", D: "true", NULL: "NULL" });
    expect(parseConfig("macros: { A, B: 1 }").config.macros).toEqual({ A: "", B: "1" });
  });
});

describe("an invalid file", () => {
  test.each([
    ["fail_on: never", "fail_on", "`fail_on` is not a setting. Did you mean `fail-on`?"],
    ["presets:", "presets", "`presets` is not a setting. Did you mean `preset`?"],
    ["preset: recomended", "preset", "not `recomended`. Did you mean `recommended`?"],
    ["fail-on: WARN", "fail-on", "Did you mean `warning`?"],
    ["standard: cpp20", "standard", "Did you mean `c++20`?"],
    ["max-comments: many", "max-comments", "must be a whole number"],
    ["max-comments: 2.5", "max-comments", "must be a whole number"],
    ["max-comments: -1", "max-comments", "cannot be negative"],
    ["ignore: generated", "ignore", "must be a list"],
    ["ignore: [a, '!b']", "ignore[1]", "only to restore a vendored folder"],
    ["ignore: ['*a*a*a*b']", "ignore[0]", "too many wildcards"],
    [`ignore: ['${"{a,a}/".repeat(7)}']`, "ignore[0]", "too many wildcards"],
    ["ignore: ['+(a|aa)']", "ignore[0]", "extended glob"],
    ["ignore: [../a]", "ignore[0]", "must name files in the repository"],
    [`ignore: [${"a,".repeat(201)}]`, "ignore", "more than 200 patterns"],
    ["macros: { 1A: x }", "macros.1A", "`NAME` or `NAME(a, b)`"],
    ["_extends: acme/policy:../x.yml", "_extends", "owner/repository"],
  ])("has its key and line named: %.40s", (text, key, message) => {
    expect(parseConfig(`drafts: true\n${text}`)).toEqual({
      config: {},
      problems: [{ key, line: 2, message: expect.stringContaining(message) }],
    });
  });

  const aliasesOf = (name: string) => `[${Array(10).fill(`*${name}`).join(",")}]`;

  test.each([
    ["a list", "- a", "The file must be a map"],
    ["a repeated key", "drafts: true\ndrafts: false", "unique"],
    ["an unquoted glob", "ignore:\n  - *.pb.h", "needs quotes"],
    ["an unquoted restore", "ignore:\n  - !vendor", "needs quotes"],
    ["a no-break space", "drafts:\u00a0true\npreset: all", "no-break"],
    ["two documents", "drafts: true\n---\npreset: all", "multiple documents"],
    ["too many bytes", `# ${"x".repeat(140_000)}`, "larger than 128 KiB"],
    ["too many aliases", `a: &a [1]\nb: &b ${aliasesOf("a")}\nc: &c ${aliasesOf("b")}\nd: ${aliasesOf("c")}`, "alias"],
    ["deep nesting", `ignore: ${"[".repeat(20_000)}`, "not valid YAML"],
  ])("is refused as a whole for %s", (_, text, message) => {
    expect(parseConfig(text)).toMatchObject({ config: {}, problems: [{ message: expect.stringContaining(message) }] });
  });

  test("may have comments in a legacy code page, but no patterns", () => {
    const inLatin1 = (text: string) => parseConfig(Buffer.from(text, "latin1"));
    expect(inLatin1("ignore: [a] # généré")).toEqual({ config: { ignore: ["a"] }, problems: [] });
    expect(inLatin1("ignore:\n  - a\n  - généré").problems).toEqual([
      { key: "ignore[1]", line: 3, message: expect.stringContaining("save it as UTF-8") },
    ]);
  });

  test("has every problem listed, by line", () => {
    const { problems } = parseConfig("drafs: true\nignore:\n  - a\n  - 3\npreset: none\n");
    expect(problems.map(({ key, line }) => `${line} ${key}`)).toEqual(["1 drafs", "4 ignore[1]", "5 preset"]);
  });

  test("cannot get its text out of the backticks", () => {
    expect(parseConfig('"a`\\n@b": 1').problems[0]!.message).toMatch(/^`a\?\?@b` is not a setting/);
  });

  test("gives problems or settings, never both and never an exception", () => {
    const piece = fc.constantFrom(
      ..."rules|macros|ignore|drafts|: |\n|  |- |[|]|{|}|&a |*a|true|'|?|!|__proto__".split("|"),
    );
    const property = fc.property(fc.string({ unit: piece }), (text) => {
      const { config, problems } = parseConfig(text);
      return problems.length === 0 || Object.keys(config).length === 0;
    });
    fc.assert(property, { seed: 7, numRuns: 500 });
  });
});
