import { bareLinesOf, firstCommentsOf } from "./first-comments.js";

/** The telling words of a copyright holder's name, in lower case. */
export type Holder = readonly string[];

const MARKED_NOTICE = /(?:copyright(?:text)?:?\s*(?=\(c\)|©|\d{4})|©|\(c\)\s*(?=\d{4}))(.*)/i;
const PLAIN_NOTICE = /^(?:Copyright|SPDX-FileCopyrightText):? (?!Notice|Holder|Licen|Owner)([A-Z].*|the .*)/;
const BEFORE_NAME = /^(?:\(c\)|©|present\b|by\b|[\s\d,.:–-])+/i;
const AFTER_NAME = /[<([{,;]|\.\s|all rights/i;
const FILLER =
  /^(the|and|or|of|its|other|others|authors?|developers|contributors|affiliates|project|team|inc|ltd|llc|gmbh|co|corp|corporation|limited|\d+|.)$/;

/** A banner that grants a licence and names nobody is told from others by these words. */
const GRANT = /public domain|SPDX-License-Identifier: *\S+|\b(?:MIT|BSD|Apache|zlib|Boost Software|Public) Licen[sc]e/i;

export const holderNamed = (name: string): Holder =>
  (name.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).filter((word) => !FILLER.test(word));

/** "Acme" is "Acme Robotics Ltd", but "Ann Lee" is not "Bo Lee". */
export function isSameHolder(left: Holder, right: Holder): boolean {
  const [shorter, longer] = left.length < right.length ? [left, right] : [right, left];
  return shorter.length > 0 && shorter.every((word) => longer.includes(word));
}

function holderIn(line: string): Holder[] {
  const [, notice = ""] = MARKED_NOTICE.exec(line) ?? PLAIN_NOTICE.exec(line) ?? [];
  const holder = holderNamed(notice.replace(BEFORE_NAME, "").split(AFTER_NAME, 1).join(""));
  return holder.length > 0 ? [holder] : [];
}

/** Only the first notices count, since later ones are those of bundled code. */
export function holdersOfLicence(text: string): Holder[] {
  // The GNU licences bear the copyright of their own text.
  if (/permitted to copy and distribute verbatim/.test(text.slice(0, 1000))) return [];
  const notices = bareLinesOf(text).map(holderIn);
  const first = notices.findIndex((holders) => holders.length > 0);
  const end = notices.findIndex((holders, index) => index > first && holders.length === 0);
  return notices.slice(Math.max(first, 0), end < 0 ? undefined : end).flat();
}

export function holdersOfSource(text: string): Holder[] {
  const lines = firstCommentsOf(text);
  const holders = lines.flatMap(holderIn);
  const grant = holders.length === 0 && GRANT.exec(lines.join(" "));
  return grant ? [[grant[0].toLowerCase()]] : holders;
}
