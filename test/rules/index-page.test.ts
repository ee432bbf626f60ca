import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { RULES } from "../../src/rules/catalogue.js";
import { indexPage } from "../../src/rules/index-page.js";

const PAGES = new URL("../../docs/rules/", import.meta.url);
const published = readFileSync(new URL("README.md", PAGES), "utf8").replaceAll("\r\n", "\n");

test("the index is what `npm run schema` writes", () => {
  expect(published).toBe(indexPage(RULES));
});

test("it links to every page, once", () => {
  const linked = [...published.matchAll(/\]\(([\w-]+\.md)\)/g)].map(([, page]) => page);
  expect([...linked, "README.md"].sort()).toEqual(readdirSync(PAGES).sort());
});
