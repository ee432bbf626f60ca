/** Every bound on reading one repository's build, with the words that a report gives when it is hit. */
export const BUILD_LIMITS = {
  steps: { most: 5_000_000, of: "steps" },
  optionalSteps: { most: 1_500_000, of: "steps, but went on for the default configuration" },
  depth: { most: 100, of: "nested calls, blocks, includes or expressions" },
  textLength: { most: 2 ** 20, of: "characters in one value" },
  rounds: { most: 5, of: "files of unusual names that each name the next" },
  targets: { most: 20_000, of: "targets" },
} as const satisfies Record<string, { most: number; of: string }>;

export type BuildBound = keyof typeof BUILD_LIMITS;

const STOPPED = "reading the build stopped at";

export const reasonForBound = (bound: BuildBound): string =>
  `${STOPPED} ${BUILD_LIMITS[bound].most} ${BUILD_LIMITS[bound].of}`;

/** Whether a place is unread because of a bound, and not because it was not understood. */
export const isAtBound = ({ reason }: { reason: string }): boolean => reason.startsWith(STOPPED);

/** Unwinds a reader to wherever it can go on. The place is already listed as unread. */
export class BoundHit extends Error {
  constructor(readonly bound: BuildBound) {
    super(reasonForBound(bound));
  }
}
