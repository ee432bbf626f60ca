import { hash } from "node:crypto";
import type { SourceFile } from "../files/source-file.js";
import type { Program } from "../program.js";
import { Question } from "./question.js";
import { ReadLog, recording, type Step, switchTo, unrecorded } from "./reads.js";

/** What one analysis leaves for the next, as plain data. */
export interface StoredLedger {
  /** Each question's name, key and answer, in step with one another. */
  names: string[];
  keys: string[];
  answers: string[];
  /** By task and path: the result, and the stretch of `reads` that it rests on. */
  results: [id: string, result: string[], from: number, to: number][];
  /** Indexes of questions. */
  reads: Uint32Array;
}

export const emptyLedger = (): StoredLedger => ({
  names: [],
  keys: [],
  answers: [],
  results: [],
  reads: new Uint32Array(),
});

const LONGEST_ANSWER = 28;
const CHANGED = -1;

/**
 * Lets a revision cost what it changed. A result for a file stands for as long as every question that it asked of
 * the repository has the same answer. So any earlier ledger is safe to use, and a closer one only saves more.
 */
export class Ledger {
  private readonly log: ReadLog | undefined;
  private readonly earlierResults: Map<string, StoredLedger["results"][number]>;
  /** By a question's earlier index: its step now, `CHANGED`, or 0 until it has been asked again. */
  private readonly askedAgain: Int32Array;
  private readonly answers = new Map<Step, string>();
  private readonly results = new Map<string, { result: string[]; questions: () => ArrayLike<Step> }>();

  /** Without `earlier`, even an empty one, nothing is recorded, for an analysis that no other follows. */
  constructor(
    private readonly program: Program,
    private readonly earlier?: StoredLedger,
  ) {
    this.log = earlier && new ReadLog();
    this.earlierResults = new Map(earlier?.results.map((entry) => [entry[0], entry]));
    this.askedAgain = new Int32Array(earlier?.names.length ?? 0);
  }

  /** All use of the program that a result may rest on has to happen in here. */
  recording<Result>(work: () => Result): Result {
    return recording(this.log, work);
  }

  /** What `work` gives for a file. It does not run if it would give the same as last time. */
  recall(task: string, file: SourceFile, work: () => string[]): string[] {
    const { log } = this;
    if (!log) return work();
    const id = `${task}\0${file.path}`;
    const [, kept, from, to] = this.earlierResults.get(id) ?? [];
    const reads = kept && this.earlier?.reads.subarray(from, to);
    if (kept && reads?.every((index) => this.askAgain(log, index) !== CHANGED)) {
      this.results.set(id, { result: kept, questions: () => reads.map((index) => this.askedAgain[index] ?? 0) });
      return kept;
    }
    const step = log.newStep();
    const outer = switchTo(step);
    file.noteContent();
    const result = work();
    switchTo(outer);
    this.results.set(id, { result, questions: () => log.questionsBehind(step) });
    return result;
  }

  /** Undefined if nothing was recorded. */
  store(): StoredLedger | undefined {
    const { log } = this;
    if (!log) return undefined;
    const lists = [...this.results].map(([id, { result, questions }]) => ({
      id,
      result,
      steps: Uint32Array.from(questions()),
    }));
    const reads = new Uint32Array(lists.reduce((sum, { steps }) => sum + steps.length, 0));
    const stored: StoredLedger = { ...emptyLedger(), reads };
    const indexes = new Int32Array(log.size + 1).fill(-1);
    const indexOf = (step: Step): number => {
      const known = indexes[step] ?? -1;
      if (known >= 0) return known;
      const { question, key = "" } = log.questions.get(step) ?? {};
      stored.keys.push(key);
      stored.answers.push(this.recording(() => this.answerTo(log, step)));
      return (indexes[step] = stored.names.push(question?.name ?? "") - 1);
    };
    let at = 0;
    for (const { id, result, steps } of lists) {
      reads.set(steps.map(indexOf), at);
      stored.results.push([id, result, at, (at += steps.length)]);
    }
    return stored;
  }

  private askAgain(log: ReadLog, index: number): Step {
    const known = this.askedAgain[index];
    if (known) return known;
    const question = Question.named(this.earlier?.names[index] ?? "");
    const step = question && log.stepOf(question, this.earlier?.keys[index] ?? "");
    return (this.askedAgain[index] =
      step && this.answerTo(log, step) === this.earlier?.answers[index] ? step : CHANGED);
  }

  private answerTo(log: ReadLog, step: Step): string {
    let answer = this.answers.get(step);
    if (answer === undefined) {
      const asked = log.questions.get(step);
      const spelled = unrecorded(() => asked?.question.spellAnswer(this.program, asked.key) ?? "");
      this.answers.set(step, (answer = spelled.length < LONGEST_ANSWER ? spelled : hash("sha1", spelled, "base64")));
    }
    return answer;
  }
}
