import type { Anchor, ReviewDraft } from "../../core/conversation.js";
import { type Finding, isBrief } from "../../core/finding.js";
import { commentBody } from "./comment.js";
import type { Diff } from "./diff.js";
import { findingLine } from "./finding-text.js";
import { blocks, commitName, counted, link } from "./markdown-text.js";
import { withMarker } from "./marker.js";
import { place, type Placement } from "./placement.js";
import type { Presentation } from "./presentation.js";
import { entryFor, type Standing } from "./standing.js";
import { tally } from "./verdict.js";

/** Reviews with 30 comments fail or time out. */
const INLINE_PER_REVIEW = 25;
/** So many of the longest possible items fit in a body. */
const LISTED_PER_REVIEW = 20;

/** The findings that one review introduces. */
export interface Batch {
  inline: (Placement & { finding: Finding })[];
  /** Those with no line in the diff, named in the review's body. */
  listed: Finding[];
}

export interface DraftContext {
  standing: Standing;
  presentation: Presentation;
  checkUrl: string | undefined;
}

function inBatches({ inline, listed }: Batch): Batch[] {
  const length = Math.ceil(Math.max(inline.length / INLINE_PER_REVIEW, listed.length / LISTED_PER_REVIEW));
  return Array.from({ length }, (_, index) => ({
    inline: inline.slice(index * INLINE_PER_REVIEW, (index + 1) * INLINE_PER_REVIEW),
    listed: listed.slice(index * LISTED_PER_REVIEW, (index + 1) * LISTED_PER_REVIEW),
  }));
}

/** What is still to be said, worst first. `most` bounds comments, and list items too, over the pull request's life. */
export function batchesFor(standing: Standing, most: number, diff: Diff, presentation: Presentation): Batch[] {
  const { active, mentions, mentionOf } = standing;
  const listedBefore = mentions.filter(({ home }) => home === "list").length;
  const inlineBefore = mentions.length - listedBefore;
  const taken = mentions.flatMap((mention): Anchor[] => {
    const anchor =
      mention.home === "comment" && /^`{3,}suggestion/m.test(mention.comment.body) && mention.comment.anchor;
    return anchor ? [anchor] : [];
  });
  const all: Batch = { inline: [], listed: [] };
  for (const finding of active.filter((finding) => !mentionOf.has(finding) && !isBrief(finding))) {
    const hasRoomInline = inlineBefore + all.inline.length < most;
    const placement = place(hasRoomInline ? finding : { ...finding, fix: null }, diff, taken, presentation);
    if (placement && hasRoomInline) all.inline.push({ ...placement, finding });
    if (placement?.suggestion) taken.push(placement.suggestion);
    if (!placement && listedBefore + all.listed.length < most) all.listed.push(finding);
  }
  return inBatches(all);
}

export function findingsIn({ inline, listed }: Batch): Finding[] {
  return [...inline.map(({ finding }) => finding), ...listed];
}

/** For when GitHub refuses the anchors. */
export function withoutComments(batch: Batch): Batch[] {
  return inBatches({ inline: [], listed: findingsIn(batch) });
}

export function draftOf(batch: Batch, { standing, presentation, checkUrl }: DraftContext): ReviewDraft {
  const { inline, listed } = batch;
  const findings = findingsIn(batch);
  const isFirst = standing.mentions.length === 0;
  const others = standing.active.length - findings.length;
  const check = checkUrl ? `The ${link("check run", checkUrl)}` : "The output of `staticwise review`";
  const has = [
    ...(listed.length > 0 ? ["the evidence and any fix"] : []),
    ...(others > 0 ? [counted(others, "other finding")] : []),
  ];
  const body = blocks(
    `**Staticwise** found ${tally(findings, isFirst ? "" : "new ")} in ${commitName(standing.commit)}.`,
    listed.length > 0 && "Not shown on the diff:",
    listed.map((finding) => `- ${findingLine(finding, presentation)}`).join("\n"),
    has.length > 0 && `${check} has ${has.join(", and ")}.`,
  );
  return {
    body: withMarker(
      { kind: "review", listed: listed.map(entryFor), inline: inline.map(({ finding }) => entryFor(finding)) },
      body,
    ),
    comments: inline.map(({ finding, anchor, suggestion }) => ({
      anchor,
      body: commentBody(entryFor(finding), finding, presentation, suggestion),
    })),
  };
}
