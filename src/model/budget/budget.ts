import { compareText } from "../../core/collections.js";
import { NEVER_REUSED } from "../reuse/question.js";

/**
 * Every bound on the model's work. Recursion needs none, since the summaries engine ends by itself: these stop what
 * could grow without end, or past the stack. Each comes with the words that a report gives when it is hit.
 */
export const BUDGET = {
  rounds: { most: 200, of: "rounds to settle what functions that call each other do" },
  fixesOfFile: { most: 1000, of: "findings to go over in checking one rule's rewrites in a file, so some get none" },
  filesOfFix: { most: 2000, of: "files to analyze again in order to check a rewrite, which is not offered" },
  effects: { most: 5000, of: "statics and members that one function uses through its calls" },
  knownArguments: { most: 32, of: "constants, functions and classes known of one call's arguments" },
  possibleCallers: { most: 300, of: "functions that may call this one without naming it" },
  waysFromThreads: { most: 1000, of: "calls by which a thread may get to this code" },
  triedValues: { most: 20_000, of: "values tried to see whether a function's tests leave a case out" },
  nestedAliases: { most: 200, of: "aliases that each stand for the next" },
  argumentShape: { most: 8, of: "templates nested in themselves within one template argument" },
  nestedResults: { most: 100, of: "functions that each return the next one's result" },
} as const satisfies Record<string, { most: number; of: string }>;

export type Bound = keyof typeof BUDGET;

/** A place where the analysis was cut short. */
export interface Overrun {
  path: string;
  offset: number;
  reason: string;
}

/** Keeps the bounds that one analysis hit, for its report. */
export class Budget {
  private readonly hit = new Map<string, Overrun>();

  /** Whether `amount` is over a bound. If so the report says that, and the caller is to answer "unknown". */
  isOver(bound: Bound, amount: number, { file, start }: { file: { path: string }; start: number }): boolean {
    const { most, of } = BUDGET[bound];
    if (amount <= most) return false;
    // A later revision has to hit the bound again in order to report it.
    NEVER_REUSED.note();
    this.hit.set(`${file.path}\0${start}\0${bound}`, {
      path: file.path,
      offset: start,
      reason: `the analysis stopped at ${most} ${of}`,
    });
    return true;
  }

  get overruns(): Overrun[] {
    return [...this.hit.values()].sort(
      (left, right) =>
        compareText(left.path, right.path) || left.offset - right.offset || compareText(left.reason, right.reason),
    );
  }
}
