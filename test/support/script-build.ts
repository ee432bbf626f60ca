import { readBuild } from "../../src/build/read-build.js";
import type { Item } from "../../src/build/target.js";
import { treeOf } from "./build.js";

export const buildOfFiles = (files: Record<string, string>, options?: Record<string, string>) =>
  readBuild(treeOf(new Map(Object.entries(files))), options);

export const targetsOf = (files: Record<string, string>, options?: Record<string, string>) =>
  new Map(buildOfFiles(files, options).targets.map((target) => [target.name, target]));

/** Each value, followed by its presence unless that is `always`. */
export const listed = (items: readonly Item[]) =>
  items.map(({ value, presence }) => (presence === "always" ? value : `${value} ${presence}`));
