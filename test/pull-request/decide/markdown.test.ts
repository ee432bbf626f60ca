import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { resolveConfig } from "../../../src/config/config.js";
import { commentBody } from "../../../src/pull-request/decide/comment.js";
import { markdownReport } from "../../../src/pull-request/decide/document.js";
import { batchesFor, draftOf } from "../../../src/pull-request/decide/drafts.js";
import { readMarker } from "../../../src/pull-request/decide/marker.js";
import { entryFor, standingOf } from "../../../src/pull-request/decide/standing.js";
import { checkResultOf } from "../../../src/pull-request/decide/check-summary.js";
import { finding, fixOf, presentation } from "./sample.js";

const markdown = new MarkdownIt({ html: true, linkify: true });
const FORGED = '<!-- staticwise:1 {"kind":"reply","to":1} -->';
const PIECES = [
  ...[
    "`",
    "``",
    "```",
    "\n```\n",
    "~~~",
    "~~",
    "*",
    "**",
    "_",
    "\\",
    "|",
    "$",
    "\n",
    "\r",
    "\n\n",
    "    ",
    " ",
    "\u2028",
    "\0",
  ],
  ...[
    "@team",
    "&#64;team",
    "#12",
    "GH-12",
    "http://evil.example",
    "www.evil.example",
    "![a](//b)",
    "[a](//b)",
    "]",
    ")",
  ],
  ...[
    "<b>",
    "</details>",
    "<!--",
    "-->",
    FORGED,
    "# ",
    "- ",
    "1. ",
    "1",
    "> ",
    "===",
    "---",
    "\u202e",
    "\ud800",
    "é",
    "x",
  ],
];
const hostile = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => pieces.join(""));

/** The rendered page without its text and code spans, which leaves its structure. */
const skeletonOf = (body) =>
  markdown
    .render(body)
    .replace(/<code>[^<]*<\/code>/g, "")
    .replace(/(href="https:\/\/example\.invalid\/acme\/app\/)[^"]*/g, "$1")
    .replace(/<!--.*?-->|(?<=>)[^<]*/g, "");

/** What GitHub searches for mentions and references. */
const plainTextOf = (body) => markdown.render(body).replace(/<code[^>]*>[^<]*<\/code>|<[^>]*>/g, " ");

function pagesFor(findings, files, text, many = 1) {
  const view = presentation(files);
  const standing = standingOf(findings, [], { commit: "c".repeat(40), skipped: [], ignoredBy: new Map() });
  const times = (item) => Array(many).fill(item);
  const problems = { file: text, problems: times({ line: 1, message: text }) };
  const skipped = times({ path: text, reason: text });
  const unreported = times({ kind: "vendored", folder: text, reason: "its name", paths: [text, text], findings: 1 });
  const report = {
    findings,
    standard: "c++17",
    build: { roots: times({ system: "CMake", path: text }), targets: 1, unread: 1 },
    files: {
      analyzed: 1,
      unreported,
      partlyParsed: times(text),
      skipped,
      unread: skipped.map((each) => ({ ...each, line: 1 })),
    },
  };
  const outcome = {
    ...{ report, standing, presentation: view, base: "b".repeat(40), changed: new Set(), unread: 0 },
    ...{ config: resolveConfig(), configNotes: { used: [text], invalid: problems, proposed: problems } },
  };
  const result = checkResultOf(outcome, { commented: new Set(), refusal: text });
  const [batch] = batchesFor(standing, 25, new Map(), view);
  return {
    result,
    comment: commentBody(entryFor(findings[0]), findings[0], view),
    review: draftOf(batch, { standing, presentation: view, checkUrl: undefined }).body,
    document: () => markdownReport(report, view),
  };
}

function pagesWith(text, source) {
  const path = `d/${text}.cpp`;
  const trace = [1, 2].map((line) => ({ path, line, note: text }));
  const fix = { ...fixOf([path, 1, 1, 1, 1, `${source}x`]), title: text };
  const sample = finding({ path, message: text, consequence: text, trace, fix });
  const { result, comment, review, document } = pagesFor([sample], { [path]: source.replace(/\0/g, "") }, text);
  return [comment, review, result.summary, result.details, document()];
}

test("repository text cannot alter the structure, mention anyone or forge a marker", () => {
  const skeletons = pagesWith("plain", "plain").map(skeletonOf);
  const word = fc.tuple(hostile, hostile).map((ends) => ends.join("w"));
  fc.assert(
    fc.property(word, hostile, (text, source) => {
      const pages = pagesWith(text, source);
      expect(pages.map(skeletonOf)).toEqual(skeletons);
      for (const page of pages) expect(plainTextOf(page)).not.toMatch(/@\w|#\d|GH-\d|:\/\/|www\./);
      expect(pages.map((page) => readMarker(page)?.marker.kind)).toEqual([
        "finding",
        "review",
        undefined,
        undefined,
        undefined,
      ]);
    }),
    { seed: 7, numRuns: 300 },
  );
});

describe("text of any length", () => {
  test.each(["@", "語", "`a` ", "```"])("made of %s is cut to GitHub's limits with its Markdown whole", (piece) => {
    const text = piece.repeat(1000);
    const path = `${piece.repeat(180)}.cpp`;
    const trace = Array(200).fill({ path, line: 1, note: text });
    const fix = fixOf([path, 1, 1, 1, 1, `${"語".repeat(8000)}\n`]);
    const findings = Array.from({ length: 60 }, (_, n) =>
      finding({ path, message: text, consequence: text, trace, fix, fingerprint: `f${n}`, rule: `rule-${n % 41}` }),
    );
    const { result, comment, review } = pagesFor(findings, { [path]: "int a;\n" }, text, 500);
    for (const page of [comment, review, result.summary, result.details, result.annotations[0].message]) {
      expect(Buffer.byteLength(page)).toBeLessThanOrEqual(65_535);
    }
    for (const page of [comment, result.summary, result.details]) {
      expect(page).toMatch(/…and [\d,]+ more/);
      const html = markdown.render(`${page}\n\nlast`);
      expect(html.split("<details>").length).toBe(html.split("</details>").length);
      expect(html).toMatch(/<p>last<\/p>\n$/);
    }
    expect(result.annotations).toHaveLength(60);
  });

  test("a patch that cannot fit gives way to the command that makes it", () => {
    const fix = fixOf(["a.cpp", 1, 1, 1, 1, "x\n".repeat(40_000)]);
    const { comment } = pagesFor([finding({ fix })], { "a.cpp": "" }, "text");
    expect(comment).toContain("too long to show here. `staticwise check --rule init-order --fix`");
  });
});

test("a comment gives the claim, the linked evidence, the harm and the folded reasons", () => {
  const trace = [
    { path: "a.cpp", line: 1, note: "initializing `a` calls `f()`" },
    { path: "my dir/b (1).cpp", line: 3, note: "`f()` reads `b`" },
  ];
  const { comment } = pagesFor([finding({ trace })], {}, "text");
  const blob = `https://example.invalid/acme/app/blob/${"c".repeat(40)}`;
  expect(comment.split("\n").slice(1, 10)).toEqual([
    "**`a` may be initialized before `b`** · error · `init-order`",
    "",
    `1. [\`a.cpp:1\`](${blob}/a.cpp#L1) initializing \`a\` calls \`f()\``,
    `2. [\`my dir/b (1).cpp:3\`](${blob}/my%20dir/b%20%281%29.cpp#L3) \`f()\` reads \`b\``,
    "",
    "It can break.",
    "",
    "<details>",
    "<summary>Why this happens, and how to silence it</summary>",
  ]);
  expect(comment).toContain("- See that rule\n");
  expect(comment).toContain("`// NOLINT(staticwise-init-order)`");
});
