import { remembered } from "../../core/collections.js";
import type { FileModel } from "../files/file-model.js";
import type { SourceFile } from "../files/source-file.js";
import { ReadLog, recording, type Step, switchTo } from "../reuse/reads.js";
import { Answers, type StoredAnswers } from "./answers.js";

/** The results of one task. */
interface StoredTask {
  /** By the index of a file in `contents`: where its reads start, or -1. */
  starts: number[];
  /** The same way. Only those that are not empty are here. */
  results: Record<number, string[]>;
}

/** What one analysis leaves for the next, as plain data. */
export interface StoredLedger extends StoredAnswers {
  tasks: Record<string, StoredTask>;
  /** Lists of the indexes of questions, each after its length. */
  reads: Uint32Array;
}

export function emptyLedger(): StoredLedger {
  return { names: [], keys: [], answers: [], contents: [], tasks: {}, reads: new Uint32Array() };
}

interface Result {
  value: string[];
  /** The step that worked it out, or the earlier questions that vouch for it. */
  basis: Step | Uint32Array;
}

/** Storing costs about as much as this share of all the work. */
const WORTH_STORING = 0.04;
const NOTHING: string[] = [];

/**
 * Lets a revision cost what it changed. A result for a file stands for as long as every question that it asked of
 * the repository has the same answer. So any earlier ledger is safe to use, and a closer one only saves more.
 */
export class Ledger {
  private readonly log = new ReadLog();
  private readonly answers: Answers;
  private readonly earlierIndexes: Map<string, number>;
  /** By task, then by the index of the file. */
  private readonly results = new Map<string, (Result | undefined)[]>();

  /** Without `earlier`, even an empty one, nothing is recorded. That suits an analysis which no other follows. */
  constructor(
    private readonly program: FileModel,
    private readonly earlier?: StoredLedger,
  ) {
    this.answers = new Answers(program, this.log, earlier ?? emptyLedger());
    this.earlierIndexes = new Map(earlier?.contents.map(([path], index) => [path, index]));
  }

  /** All use of the program that a result may rest on has to happen in here. */
  recording<Value>(work: () => Value): Value {
    return recording(this.earlier && this.log, work);
  }

  /** What `work` gives for a file. It does not run if it would give the same as last time. */
  recall(task: string, file: SourceFile, work: () => string[]): string[] {
    if (!this.earlier) return work();
    const result = this.kept(this.earlier, task, file) ?? this.workOut(file, work);
    remembered(this.results, task, () => [])[file.index] = result;
    return result.value;
  }

  /** Undefined if nothing was recorded, or so little that the earlier ledger serves as well. */
  store(): StoredLedger | undefined {
    if (!this.earlier || this.log.reads < this.earlier.reads.length * WORTH_STORING) return undefined;
    const { answers } = this;
    const tasks: StoredLedger["tasks"] = {};
    const reads: number[] = [];
    const add = ({ basis }: Result): number => {
      const indexes =
        typeof basis === "number"
          ? this.log.questionsBehind(basis).map((step) => answers.store(step))
          : basis.map((index) => answers.storeEarlier(index));
      const start = reads.push(indexes.length) - 1;
      indexes.forEach((index) => reads.push(index));
      return start;
    };
    this.recording(() => {
      answers.startStoring();
      for (const [task, byFile] of this.results) {
        const results = byFile.flatMap((result, index) =>
          result?.value.length ? [[index, result.value] as const] : [],
        );
        tasks[task] = {
          starts: Array.from(byFile, (result) => (result ? add(result) : -1)),
          results: Object.fromEntries(results),
        };
      }
    });
    return { ...answers.stored, tasks, reads: Uint32Array.from(reads) };
  }

  private kept({ tasks, reads }: StoredLedger, task: string, { path }: SourceFile): Result | undefined {
    const index = this.earlierIndexes.get(path) ?? -1;
    const start = tasks[task]?.starts[index] ?? -1;
    if (start < 0) return undefined;
    const basis = reads.subarray(start + 1, start + 1 + (reads[start] ?? 0));
    for (let at = 0; at < basis.length; at++) if (!this.answers.holds(basis[at] ?? 0)) return undefined;
    return { value: tasks[task]?.results[index] ?? NOTHING, basis };
  }

  private workOut(file: SourceFile, work: () => string[]): Result {
    const basis = this.log.newStep();
    const outer = switchTo(basis);
    file.noteDeclarations();
    const value = work();
    switchTo(outer);
    return { value, basis };
  }
}
