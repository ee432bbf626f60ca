import type { Finding, TraceStep } from "./finding.js";

/** How many further places of one cause a trace lists. */
const LISTED_PLACES = 5;

function stepsFor(repeats: readonly Finding[]): TraceStep[] {
  const unlisted = repeats.length - LISTED_PLACES;
  const more = unlisted > 0 ? `, and in ${unlisted} more ${unlisted > 1 ? "places" : "place"}` : "";
  return repeats.slice(0, LISTED_PLACES).map(({ path, line }, index) => ({
    path,
    line,
    note: `the same happens here${index === LISTED_PLACES - 1 ? more : ""}`,
  }));
}

/** The places of one cause as one finding: the first of them, with the others listed in its trace. */
export function folded([first, ...repeats]: readonly Finding[]): Finding[] {
  if (!first || repeats.length === 0) return first ? [first] : [];
  return [
    {
      ...first,
      trace: [...first.trace, ...stepsFor(repeats)],
      repeats: repeats.map((repeat) => ({ ...repeat, fix: null })),
    },
  ];
}

/** A finding for each place that this one stands for. They share its fix, which mends their cause. */
export function placesOf(finding: Finding): Finding[] {
  const { repeats, ...first } = finding;
  if (!repeats) return [finding];
  const own = { ...first, trace: first.trace.slice(0, -stepsFor(repeats).length) };
  return [own, ...repeats.map((repeat) => ({ ...repeat, fix: first.fix }))];
}

/** Filters by place, so that a cause stays reported as long as any of its places is kept. */
export function keepPlaces(findings: readonly Finding[], keeps: (place: Finding) => boolean): Finding[] {
  return findings.flatMap((finding) => folded(placesOf(finding).filter(keeps)));
}
