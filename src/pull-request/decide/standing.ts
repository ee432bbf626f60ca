import type { Finding } from "../../core/finding.js";
import { type Identity, pairUp } from "./compare.js";
import { digest, type Entry } from "./marker.js";
import type { Mention } from "./mentions.js";
import { worstFirst } from "./verdict.js";

/** A mention that no longer tells the truth, with the entry that it should have. */
export interface Correction {
  mention: Mention;
  entry: Entry;
  finding?: Finding;
}

/** The findings of the head, set against what we have already said. */
export interface Standing {
  commit: string;
  /** Those that count, worst first. */
  active: Finding[];
  ignored: { finding: Finding; by: string }[];
  /** Fixed by this head. */
  fixed: Mention[];
  mentions: readonly Mention[];
  mentionOf: ReadonlyMap<Finding, Mention>;
  corrections: Correction[];
}

export interface Circumstances {
  commit: string;
  /** Paths that were not read. A finding in one of them is not known to be gone. */
  skipped: readonly string[];
  /** The mentions that someone with write access has set aside. */
  ignoredBy: ReadonlyMap<Mention, string>;
}

const fixDigest = ({ fix }: Finding): string | undefined =>
  fix ? digest(JSON.stringify(fix.edits.map(({ path, text }) => [path, text]))) : undefined;

export function entryFor(finding: Finding): Entry {
  const { rule, fingerprint, path, latent } = finding;
  return { rule, fingerprint, file: digest(path), state: "open", fix: fixDigest(finding), latent };
}

function identityOf(mention: Mention): Identity {
  const line = mention.home === "comment" ? mention.comment.anchor?.last : undefined;
  return { fingerprint: mention.entry.fingerprint, path: mention.entry.file, line };
}

function entryNow(mention: Mention, finding: Finding, { commit, ignoredBy }: Circumstances): Entry | undefined {
  const { entry, home } = mention;
  const by = ignoredBy.get(mention);
  if (by !== undefined) return entry.state === "ignored" ? undefined : { ...entry, state: "ignored", by };
  const open: Entry = { ...entry, state: "open", by: undefined, fix: fixDigest(finding), latent: finding.latent };
  if (entry.state !== "open") return { ...open, commit: entry.state === "fixed" ? commit : undefined };
  // The fix that the comment shows may no longer be the whole of it, and the evidence of harm may have come or gone.
  return home === "comment" && (open.fix !== entry.fix || open.latent !== entry.latent) ? open : undefined;
}

export function standingOf(
  findings: readonly Finding[],
  mentions: readonly Mention[],
  circumstances: Circumstances,
): Standing {
  const { commit, skipped, ignoredBy } = circumstances;
  const isFixed = ({ entry }: Mention): number => Number(entry.state === "fixed");
  const mentionOf = pairUp(
    new Map(mentions.toSorted((a, b) => isFixed(a) - isFixed(b)).map((mention) => [mention, identityOf(mention)])),
    new Map(findings.map((finding) => [finding, { ...finding, path: digest(finding.path) }])),
  );
  const standing: Standing = { commit, active: [], ignored: [], fixed: [], mentions, mentionOf, corrections: [] };

  for (const finding of worstFirst(findings)) {
    const mention = mentionOf.get(finding);
    const by = mention && ignoredBy.get(mention);
    if (by === undefined) standing.active.push(finding);
    else standing.ignored.push({ finding, by });
    if (!mention || mention.home === "deleted") continue;
    const entry = entryNow(mention, finding, circumstances);
    if (entry) standing.corrections.push({ mention, entry, finding });
  }

  const paired = new Set(mentionOf.values());
  const unread = new Set(skipped.map(digest));
  for (const mention of mentions) {
    const { entry, home } = mention;
    if (paired.has(mention) || home === "deleted") continue;
    const isGone = entry.state === "open" && !unread.has(entry.file);
    if (isGone) standing.corrections.push({ mention, entry: { ...entry, state: "fixed", commit } });
    // An earlier attempt at this head may have made the correction already.
    if (isGone || (entry.state === "fixed" && entry.commit === commit)) standing.fixed.push(mention);
  }
  return standing;
}
