import type { UnreadPlace } from "../core/report.js";
import { BoundHit, BUILD_LIMITS, type BuildBound } from "./build-limits.js";
import type { FileTree } from "./file-tree.js";
import type { BuildLine } from "./target.js";

/** What the readers of one repository's build share: its files, the user's options, and the bounds. */
export class BuildReading {
  /** The build files that some reader has taken up. */
  readonly entered = new Set<string>();
  private readonly places = new Map<string, UnreadPlace>();
  private steps = 0;

  constructor(
    readonly files: FileTree,
    /** The config's `build-options`. */
    readonly options: Readonly<Record<string, string>> = {},
  ) {}

  get unread(): UnreadPlace[] {
    return [...this.places.values()];
  }

  get isSpent(): boolean {
    return this.steps > BUILD_LIMITS.steps.most;
  }

  /** The text of a build file, which from now on is no root of its own. */
  enter(path: string): string | undefined {
    this.entered.add(path);
    return this.files.textOf(path);
  }

  /** Says that something which may bear on the targets was not understood. */
  skip({ path, line }: BuildLine, reason: string): void {
    this.places.set(`${path}\0${line}\0${reason}`, { path, line, reason });
  }

  /** Counts work: one step is about one command, one turn of a loop, or a hundred characters. */
  spend(steps: number, at: BuildLine): void {
    this.check("steps", (this.steps += steps), at);
  }

  /** Throws `BoundHit` if `amount` is over a bound. */
  check(bound: BuildBound, amount: number, at: BuildLine): void {
    if (amount <= BUILD_LIMITS[bound].most) return;
    const hit = new BoundHit(bound);
    this.skip(at, hit.message);
    throw hit;
  }
}
