import { FileTree } from "../../src/build/file-tree.js";
import { readBuild } from "../../src/build/read-build.js";
import { projectOf } from "./project.js";

export const treeOf = (files: ReadonlyMap<string, string>) =>
  new FileTree([...files.keys()], (path) => files.get(path));

/** The build of a project in one string. */
export const buildOf = (fixture: string, options?: Record<string, string>) =>
  readBuild(treeOf(projectOf(fixture).files), options);
