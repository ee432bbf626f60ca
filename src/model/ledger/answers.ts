import { hash } from "node:crypto";
import { remembered } from "../../core/collections.js";
import type { FileModel } from "../files/file-model.js";
import { CONTENT, pathIn } from "../files/file-questions.js";
import { NEVER_REUSED, Question } from "../reuse/question.js";
import { type ReadLog, type Step, unrecorded } from "../reuse/reads.js";

/** The questions that an analysis asked, as plain data. */
export interface StoredAnswers {
  /** Each question's name, key and answer, in step with one another. */
  names: string[];
  keys: string[];
  answers: string[];
  /** The answer about each file's content. */
  contents: [path: string, answer: string][];
}

/** A longer answer is kept as its hash, which has this length. */
const LONGEST_ANSWER = 28;
/** 0 is a question that has not been asked again. */
const [SAME, CHANGED] = [1, 2];

/** Asks an earlier analysis's questions again, and keeps the answers of this one. */
export class Answers {
  readonly stored: StoredAnswers = { names: [], keys: [], answers: [], contents: [] };
  /** By a question's earlier index. */
  private readonly outcomes: Uint8Array;
  private readonly earlierSteps: Int32Array;
  /** By step: the answer that is known to hold, and the index in `stored`. */
  private readonly held = new Map<Step, string>();
  private readonly indexes = new Map<Step, number>();
  private contents: Map<string, string> | undefined;
  private unchanged: Set<string> | undefined;

  constructor(
    private readonly program: FileModel,
    private readonly log: ReadLog,
    private readonly earlier: StoredAnswers,
  ) {
    this.outcomes = new Uint8Array(earlier.names.length);
    this.earlierSteps = new Int32Array(earlier.names.length);
  }

  /** Whether an earlier question still has its answer. */
  holds(index: number): boolean {
    return (this.outcomes[index] ||= this.compare(index) ? SAME : CHANGED) === SAME;
  }

  /** To come before `store`. It takes over the answers that hold, some of which would take reading their files again. */
  startStoring(): void {
    const { names, keys, answers } = this.earlier;
    names.forEach((name, index) => {
      const question = Question.named(name);
      const key = keys[index] ?? "";
      const isSame = this.outcomes[index] === SAME;
      const isKnown = (isSame && !question?.agree) || (question?.isAboutContent && this.isUnchanged(key));
      if (!question || !(isSame || isKnown)) return;
      const step = (this.earlierSteps[index] = this.log.stepOf(question, key));
      if (isKnown) this.held.set(step, answers[index] ?? "");
    });
    this.stored.contents = [...this.allContents()];
  }

  /** Adds a question to `stored`, and gives its index there. */
  store(step: Step): number {
    return remembered(this.indexes, step, () => {
      const { question, key } = this.log.questionAt(step);
      this.stored.keys.push(key);
      this.stored.answers.push(this.held.get(step) ?? this.ask(question, key));
      return this.stored.names.push(question.name) - 1;
    });
  }

  /** The same for an earlier question that holds. */
  storeEarlier(index: number): number {
    return this.store(this.earlierSteps[index] ?? 0);
  }

  private compare(index: number): boolean {
    const question = Question.named(this.earlier.names[index] ?? "");
    const key = this.earlier.keys[index] ?? "";
    if (!question || question === NEVER_REUSED) return false;
    if (question.isAboutContent && this.isUnchanged(key)) return true;
    const earlier = this.earlier.answers[index] ?? "";
    const now = this.ask(question, key);
    return now === earlier || (question.agree?.(earlier, now) ?? false);
  }

  private isUnchanged(key: string): boolean {
    this.unchanged ??= new Set(
      this.earlier.contents.flatMap(([path, answer]) => (this.allContents().get(path) === answer ? path : [])),
    );
    return this.unchanged.has(pathIn(key));
  }

  private allContents(): Map<string, string> {
    return (this.contents ??= new Map(
      unrecorded(() => this.program.includes.files).map(({ path }) => [path, this.ask(CONTENT, path)]),
    ));
  }

  private ask(question: Question<never>, key: string): string {
    const spelled = unrecorded(() => question.spellAnswer(this.program as never, key));
    return spelled.length < LONGEST_ANSWER || question.agree ? spelled : hash("sha1", spelled, "base64");
  }
}
