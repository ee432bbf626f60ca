import { isByDefault } from "../../build/target.js";
import { groupBy } from "../../core/collections.js";
import { kindOfPath } from "../../core/paths.js";
import { DEFAULT_STANDARD, type Standard, STANDARDS } from "../../core/standard.js";
import type { FileTargets } from "./file-targets.js";
import type { SourceFile } from "./source-file.js";

/** The range of standards that a file is compiled under. */
export interface StandardRange {
  oldest: Standard;
  newest: Standard;
}

/** Gives each file the standards of its targets. */
export class FileStandards {
  /** That of most of the project's own sources. It serves the files whose targets state none. */
  readonly usual: Standard;

  /** `named` is what a search of the build files found, and `isOwn` leaves out the code of other owners. */
  constructor(
    private readonly targets: FileTargets,
    named: Standard | undefined,
    isOwn: (path: string) => boolean,
  ) {
    const all = targets.build.targets;
    const votes = all
      .filter(({ presence }) => presence !== "optional")
      .flatMap((target) =>
        target.sources
          .filter(({ value, presence }) => isByDefault(presence) && kindOfPath(value) === "source" && isOwn(value))
          .map(() => target.standard),
      );
    const [most] = [...groupBy(votes, (vote) => vote).values()].sort(
      (left, right) => right.length - left.length || Number(left[0] !== undefined) - Number(right[0] !== undefined),
    );
    // A standard that only a lesser target states says nothing of the rest. Any other was set in a way that was not read.
    const unread = all.some(({ standard }) => standard === named) && most ? undefined : named;
    this.usual = most?.[0] ?? unread ?? DEFAULT_STANDARD;
  }

  of(file: SourceFile): StandardRange {
    const own = new Set(this.targets.usualOf(file).map((target) => target.standard ?? this.usual));
    const ordered = STANDARDS.filter((standard) => own.has(standard));
    return { oldest: ordered[0] ?? this.usual, newest: ordered.at(-1) ?? this.usual };
  }
}
