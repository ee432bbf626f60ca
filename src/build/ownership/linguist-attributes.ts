import { remembered } from "../../core/collections.js";
import { BoundHit } from "../build-limits.js";
import { folderOf, pathFrom } from "../file-tree.js";
import type { BuildReading } from "../reading.js";
import { attributeMatcher } from "./attribute-pattern.js";

/** What a repository says of a file. Absent where it says nothing. */
export type Attributes = Partial<Record<"vendored" | "generated" | "documentation", boolean>>;

const LINE = /^\s*(?:"([^"]*)"|([^\s#!]\S*))\s(.*)$/;
const ATTRIBUTE = /^([-!]?)linguist-(vendored|generated|documentation)(?:=(.*))?$/;
const TURNS_IN_A_STEP = 10;

export const isAttributesFile = (path: string): boolean => /(^|\/)\.gitattributes$/.test(path);

function attributesIn(words: string): Attributes {
  const attributes: Attributes = {};
  for (const word of words.split(/\s+/)) {
    const [, sign, name, value] = ATTRIBUTE.exec(word) ?? [];
    if (name) attributes[name as keyof Attributes] = sign === "!" ? undefined : sign === "" && value !== "false";
  }
  return attributes;
}

/** The files that a pattern can match, which spares a long list of single files a pass over the repository for each. */
function candidatesFor(pattern: string, folder: string, { files }: BuildReading): readonly string[] {
  if (!pattern.slice(0, -1).includes("/")) return files.filesUnder(folder);
  const names = pattern.split("/");
  const firstWild = names.findIndex((name) => /[*?[\\]/.test(name));
  const start = pathFrom(folder, `./${(firstWild < 0 ? names : names.slice(0, firstWild)).join("/")}`);
  if (start === undefined) return [];
  return files.isFile(start) ? [start] : files.filesUnder(start);
}

function apply(path: string, reading: BuildReading, byPath: Map<string, Attributes>): void {
  const folder = folderOf(path);
  for (const [index, line] of (reading.files.textOf(path) ?? "").split("\n").entries()) {
    const [, quoted, pattern = quoted, words = ""] = LINE.exec(line) ?? [];
    const attributes = attributesIn(words);
    if (!pattern || pattern.startsWith("[attr]") || Object.keys(attributes).length === 0) continue;
    const at = { path, line: index + 1 };
    const matches = attributeMatcher(pattern, () => reading.spend(1 / TURNS_IN_A_STEP, at));
    for (const file of candidatesFor(pattern, folder, reading)) {
      reading.spend(1, at);
      if (!matches(file.slice(folder.length + Number(folder !== "")))) continue;
      const known = remembered(byPath, file, () => ({}));
      Object.assign(known, attributes);
    }
  }
}

/** Linguist's attributes, by path. As in git, a later line wins, and so does a deeper file. */
export function readAttributes(reading: BuildReading): Map<string, Attributes> {
  const byPath = new Map<string, Attributes>();
  const outermostFirst = reading.files.paths.filter(isAttributesFile).sort((left, right) => left.length - right.length);
  try {
    for (const path of outermostFirst) apply(path, reading, byPath);
  } catch (error) {
    if (!(error instanceof BoundHit)) throw error;
  }
  return byPath;
}
