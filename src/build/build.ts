import type { BuildSummary, UnreadPlace } from "../core/report.js";
import type { BuildReading } from "./reading.js";
import type { DeclaredTarget, Item, Target } from "./target.js";

/** A file that the build fills in from a template, such as `config.h` from `config.h.in`. */
export interface ConfiguredFile {
  template: string;
  /** The name of the result, without its folder. */
  name: string;
  /** What its `#cmakedefine` lines or the like come to: `NAME` or `NAME=value`. */
  defines: Item[];
}

/** What one root's build files state. */
export interface DeclaredBuild {
  /** Links name targets by `name`, so an alias has been replaced. */
  targets: DeclaredTarget[];
  /** The folders that declare a project of their own, the root's too. */
  projects?: { name: string; folder: string }[];
  /** The files and folders that are installed for others to include. */
  installed?: string[];
  configuredFiles?: ConfiguredFile[];
}

export interface BuildSystem {
  /** As people call it, such as "CMake". */
  name: string;
  /** Whether a build may start at this file. Those that an earlier root has read are not tried. */
  isRoot(path: string, reading: BuildReading): boolean;
  /** It never throws on bad input. At a bound it says so, and gives what it has, with the targets open-ended. */
  read(root: string, reading: BuildReading): DeclaredBuild;
}

/** A file at which reading started, and that gave targets. */
export interface BuildRoot {
  system: string;
  path: string;
}

/** A repository's build. With no targets, nothing is known of it. */
export interface Build extends Required<Omit<DeclaredBuild, "targets">> {
  /** The main one first. */
  roots: BuildRoot[];
  targets: Target[];
  unread: UnreadPlace[];
}

export const NO_BUILD: Build = { roots: [], targets: [], unread: [], projects: [], installed: [], configuredFiles: [] };

export function summaryOfBuild({ roots, targets, unread }: Build): BuildSummary {
  return { roots, targets: targets.length, unread: unread.length };
}
