import type { Location, SourceFile } from "../../model/files/source-file.js";
import type { Program } from "../../model/program.js";
import { RULES } from "../../rules/catalogue.js";
import type { Change, Problem, Rule } from "../../rules/rule.js";
import { type ChangedTexts, changedTexts } from "./changed-text.js";
import { nameThatChanges } from "./meanings.js";
import { suitsStandards, writesMacroName } from "./new-words.js";
import { type Slice, sliceFor } from "./slice.js";
import { programOfSlice } from "./slice-program.js";

/** A rewrite, with the problems that it is to mend. Its changes are in order, and do not overlap. */
export interface Proposal {
  rule: Rule;
  problems: readonly Problem[];
  changes: readonly Change[];
}

/** Why a rewrite is not offered. */
export type Objection =
  | "it needs a newer standard"
  | "it cannot be checked"
  | "it does not parse"
  | "it changes what a name means"
  | "it leaves the finding"
  | "it adds a finding";

/** A rewrite may add advice, but no bug. Which rules the user has on plays no part. */
const RULES_OF_BUGS = RULES.filter(({ family }) => family !== "advice");
const UNCHANGED: ChangedTexts = new Map();

/** They are not graded, since the evidence of harm may lie outside the slice. */
function problemsIn(program: Program, rule: Rule, { checked }: Slice): Problem[] {
  const paths = new Set(checked.map(({ path }) => path));
  const files = program.files.filter(({ path }) => paths.has(path));
  const problems = "check" in rule ? files.flatMap((file) => [...rule.check(program, file)]) : rule.checkAll(program);
  return [...problems].filter(({ dismissed }) => !dismissed);
}

const haveSameSymbols = (left: Problem, right: Problem): boolean => left.symbols.join() === right.symbols.join();

/** Whether a place in the new text is what has become of one in the old. */
function isSamePlace(old: Location, now: Location, texts: ChangedTexts): boolean {
  if (old.file.path !== now.file.path) return false;
  const text = texts.get(now.file.path);
  const origin = text ? text.originOf(now.start) : now.start;
  return origin === undefined ? text?.touches(old) === true : origin === old.start;
}

const isSameProblem = (old: Problem, now: Problem, texts: ChangedTexts): boolean =>
  haveSameSymbols(old, now) && isSamePlace(old.at, now.at, texts);

function parsesAsWell({ facts: old }: SourceFile, { facts: now }: SourceFile): boolean {
  if (now === old) return true;
  const unread = new Set(old.unreadWords);
  return !now.partlyParsed || (old.partlyParsed && now.unreadWords.every((word) => unread.has(word)));
}

/** Nothing can be said in a slice where the rule does not find its problem. */
export type Verdict = Objection | "no objection" | "not found";

/** Gives an earlier verdict, if there is one for these inputs and the same build. */
export type Recall = (inputs: unknown, work: () => Verdict) => Verdict;

function tryIn(whole: Program, { rule, problems }: Proposal, slice: Slice, texts: ChangedTexts): Verdict {
  const before = programOfSlice(whole, slice.files, UNCHANGED);
  const found = problemsIn(before, rule, slice);
  if (!problems.some((problem) => found.some((each) => isSameProblem(problem, each, UNCHANGED)))) return "not found";

  const after = programOfSlice(whole, slice.files, texts);
  if (!before.files.every((file, index) => parsesAsWell(file, after.files[index] ?? file))) return "it does not parse";
  if (nameThatChanges(before, after, texts) !== undefined) return "it changes what a name means";

  const left = problemsIn(after, rule, slice);
  if (left.some((now) => problems.some((old) => isSameProblem(old, now, texts)))) return "it leaves the finding";
  // A problem gets other symbols when its variable moves into an accessor, and another place when its code moves.
  const isAmong = (olds: Problem[], now: Problem): boolean =>
    olds.some((old) => haveSameSymbols(old, now) || isSamePlace(old.at, now.at, texts));
  const others = found.filter((old) => !problems.some((mended) => isSameProblem(mended, old, UNCHANGED)));
  const addsTo = (other: Rule): boolean => {
    const now = problemsIn(after, other, slice);
    const olds = now.length > 0 ? problemsIn(before, other, slice) : [];
    return !now.every((problem) => isAmong(olds, problem));
  };
  const adds =
    !left.every((now) => isAmong(others, now)) || RULES_OF_BUGS.some((each) => each !== rule && addsTo(each));
  return adds ? "it adds a finding" : "no objection";
}

function inputsOf({ rule, problems, changes }: Proposal, { checked, files }: Slice): unknown {
  return [
    rule.id,
    problems.map(({ at, symbols }) => [at.file.path, at.start, at.end, symbols]),
    changes.map(({ file, start, end, text }) => [file.path, start, end, text]),
    checked.map(({ path }) => path),
    files.map(({ path, id, macrosId, standard, newestStandard, includes }) => [
      [path, id, macrosId, standard, newestStandard],
      includes.map(({ to, ambiguous, condition }) => [to.path, ambiguous, condition]),
    ]),
  ];
}

/** Analyzes a slice of the repository before and after a rewrite. Each is tried alone, so no other can sway the answer. */
export function objectionTo(whole: Program, proposal: Proposal, recall?: Recall): Objection | undefined {
  const { problems, changes } = proposal;
  if (!suitsStandards(changes)) return "it needs a newer standard";
  const texts = changedTexts(changes);
  const narrow = whole.ledger.recording(() => sliceFor(whole, problems, texts));
  if (writesMacroName(changes, narrow.files)) return "it changes what a name means";
  for (const slice of [narrow, { ...narrow, files: [...whole.includes.files] }]) {
    if (problems[0] && whole.budget.isOver("filesOfFix", slice.files.length, problems[0].at)) break;
    const work = (): Verdict => tryIn(whole, proposal, slice, texts);
    const verdict = recall ? recall(inputsOf(proposal, slice), work) : work();
    if (verdict !== "not found") return verdict === "no objection" ? undefined : verdict;
  }
  return "it cannot be checked";
}
