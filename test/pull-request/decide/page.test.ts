import { expect, test } from "@jest/globals";
import { forComment } from "../../../src/pull-request/decide/page.js";

test.each([
  ["a paragraph is unwrapped", "One\n**two** three.\n\nFour.", "One **two** three.\n\nFour."],
  ["so is each list item", "- a\n  b\n- c\n1. d\n2. e", "- a b\n- c\n1. d\n2. e"],
  ["a heading shrinks", "## Why\nBecause.", "#### Why\nBecause."],
  [
    "a link to a page becomes text",
    "[a\nrule](init-order.md#why), [b](https://x.invalid/b.md)",
    "a rule, [b](https://x.invalid/b.md)",
  ],
])("%s", (_, page, comment) => expect(forComment(page)).toBe(comment));

test("code and tables stay as they are", () => {
  const page = "```cpp\n# define A\nint a;\nint b;\n```\nText\n\n| a |\n| - |\n| b |";
  expect(forComment(page)).toBe(page);
});
