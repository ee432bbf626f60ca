import { expect, test } from "@jest/globals";
import { explanationOf, parseExplanation } from "../../src/rules/rule-pages.js";

const PAGE = [
  "# a-rule",
  "One\nsummary.",
  "## What goes wrong\n\nA crash.",
  "## Why\n\nOrder.",
  "## Wrong\n\n```cpp\n# include <x>\n```",
  "## Right\n\nThis.",
  "## By standard\n\nAlike.",
  "## When it is fine\n\nNever.",
  "## References\n\n- [basic.start]\n",
].join("\n\n");

test("a page is split at the headings outside its fences, whatever its line ends", () => {
  expect(parseExplanation("a-rule", PAGE.replaceAll("\n", "\r\n"))).toEqual({
    id: "a-rule",
    summary: "One summary.",
    whatGoesWrong: "A crash.",
    why: "Order.",
    wrong: "```cpp\n# include <x>\n```",
    right: "This.",
    byStandard: "Alike.",
    whenItIsFine: "Never.",
    references: "- [basic.start]",
    markdown: PAGE,
  });
});

test("a missing section is named", () => {
  expect(() => parseExplanation("a-rule", PAGE.replace("Order.", ""))).toThrow('nothing under "## Why"');
});

test("an id cannot name another file", () => {
  expect(() => explanationOf("../../README")).toThrow("is not a rule id");
});
