import { readFileSync } from "node:fs";
import { remembered } from "../core/collections.js";
import type { Explanation } from "../core/explanation.js";

const PAGES = new URL("../../docs/rules/", import.meta.url);
const explanations = new Map<string, Explanation>();

/** Reads docs/rules/<id>.md. Throws when there is no such page, or when it lacks a section. */
export function explanationOf(id: string): Explanation {
  if (!/^[a-z]+(-[a-z]+)*$/.test(id)) throw new Error(`${JSON.stringify(id)} is not a rule id`);
  return remembered(explanations, id, () => parseExplanation(id, readFileSync(new URL(`${id}.md`, PAGES), "utf8")));
}

export function parseExplanation(id: string, page: string): Explanation {
  const markdown = page.replaceAll("\r\n", "\n");
  const sections = sectionsOf(markdown);
  const section = (heading: string): string => {
    const body = sections.get(heading)?.join("\n").trim();
    if (!body) throw new Error(`The page of ${id} has nothing under "${heading}"`);
    return body;
  };
  return {
    id,
    summary: section(`# ${id}`).replaceAll("\n", " "),
    whatGoesWrong: section("## What goes wrong"),
    why: section("## Why"),
    wrong: section("## Wrong"),
    right: section("## Right"),
    byStandard: section("## By standard"),
    whenItIsFine: section("## When it is fine"),
    references: section("## References"),
    markdown,
  };
}

function sectionsOf(markdown: string): Map<string, string[]> {
  const sections = new Map<string, string[]>();
  let body: string[] = [];
  let inFence = false;
  for (const line of markdown.split("\n")) {
    if (line.startsWith("```")) inFence = !inFence;
    if (!inFence && /^##? /.test(line)) sections.set(line.trimEnd(), (body = []));
    else body.push(line);
  }
  return sections;
}
