import { isByDefault, type Target } from "../../build/target.js";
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
  /** That of most of the project's own sources. It serves the files in no target. */
  readonly usual: Standard;
  private readonly unstated: Standard;

  /** `named` is what a search of the build files found, and `isOwn` leaves out the code of other owners. */
  constructor(
    private readonly targets: FileTargets,
    named: Standard | undefined,
    isOwn: (path: string) => boolean,
  ) {
    const all = targets.build.targets;
    // A standard that one target accounts for says nothing of another. Any other was set in a way that was not read.
    this.unstated = named && !all.some(({ standard }) => standard === named) ? named : DEFAULT_STANDARD;
    const votes = all
      .filter(({ presence }) => presence !== "optional")
      .flatMap((target) =>
        target.sources
          .filter(({ value, presence }) => isByDefault(presence) && kindOfPath(value) === "source" && isOwn(value))
          .map(() => this.ofTarget(target)),
      );
    const [most] = [...groupBy(votes, (vote) => vote).values()].sort((left, right) => right.length - left.length);
    this.usual = most?.[0] ?? named ?? DEFAULT_STANDARD;
  }

  of(file: SourceFile): StandardRange {
    const own = new Set(this.targets.usualOf(file).map((target) => this.ofTarget(target)));
    const ordered = STANDARDS.filter((standard) => own.has(standard));
    return { oldest: ordered[0] ?? this.usual, newest: ordered.at(-1) ?? this.usual };
  }

  private ofTarget({ standard }: Target): Standard {
    return standard ?? this.unstated;
  }
}
