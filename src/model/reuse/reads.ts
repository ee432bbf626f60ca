import { remembered } from "../../core/collections.js";
import type { Question } from "./question.js";

/** One piece of work whose reads are kept together. Work done while nothing records is step 0. */
export type Step = number;

/** Which steps read which. A question is a step that reads nothing. */
export class ReadLog {
  private readonly questions = new Map<Step, { question: Question<never>; key: string }>();
  private readonly stepsByQuestion = new Map<Question<never>, Map<string, Step>>();
  /** How many there have been, which is a measure of the work done. */
  reads = 0;
  /** By step: what it read, the last step that read it, and the last search that came by it. */
  private readonly targets: (Step[] | undefined)[] = [undefined];
  private readonly lastReader: Step[] = [0];
  private readonly visitedFrom: Step[] = [0];

  questionAt(step: Step): { question: Question<never>; key: string } {
    const asked = this.questions.get(step);
    if (!asked) throw new RangeError(`Step ${step} is no question`);
    return asked;
  }

  newStep(): Step {
    this.lastReader.push(0);
    this.visitedFrom.push(0);
    return this.targets.push(undefined) - 1;
  }

  stepOf(question: Question<never>, key: string): Step {
    const byKey = remembered(this.stepsByQuestion, question, () => new Map<string, Step>());
    return remembered(byKey, key, () => {
      const step = this.newStep();
      this.questions.set(step, { question, key });
      return step;
    });
  }

  add(reader: Step, target: Step): void {
    if (this.lastReader[target] === reader) return;
    this.lastReader[target] = reader;
    (this.targets[reader] ??= []).push(target);
    this.reads++;
  }

  /** The questions that a step rests on, through any number of other steps. */
  questionsBehind(start: Step): Step[] {
    const found: Step[] = [];
    const pending = [start];
    for (let step; (step = pending.pop());) {
      if (this.questions.has(step)) found.push(step);
      for (const target of this.targets[step] ?? []) {
        if (this.visitedFrom[target] === start) continue;
        this.visitedFrom[target] = start;
        pending.push(target);
      }
    }
    return found;
  }
}

// The model never waits, so no two analyses are ever inside `recording` together.
let log: ReadLog | undefined;
let reader: Step = 0;

export function recording<Result>(into: ReadLog | undefined, work: () => Result): Result {
  const [outerLog, outerReader] = [log, reader];
  [log, reader] = [into, 0];
  try {
    return work();
  } finally {
    [log, reader] = [outerLog, outerReader];
  }
}

export const newStep = (): Step => (log ? log.newStep() : 0);

/** Makes a step the one that reads from now on, and gives the one that was. */
export function switchTo(step: Step): Step {
  const outer = reader;
  reader = step;
  return outer;
}

export const isRecording = (): boolean => reader !== 0;

export function noteRead(target: Step): void {
  if (reader !== 0) log?.add(reader, target);
}

export function noteQuestion(question: Question<never>, key: string): void {
  if (reader !== 0) log?.add(reader, log.stepOf(question, key));
}

/** Work whose reads count for nobody, since a question stands for all of them. */
export function unrecorded<Result>(work: () => Result): Result {
  const outer = switchTo(0);
  const result = work();
  switchTo(outer);
  return result;
}
