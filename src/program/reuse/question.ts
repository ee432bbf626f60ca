import { remembered } from "../../core/collections.js";
import type { Declaration } from "../../facts/facts.js";
import type { SourceFile } from "../files/source-file.js";
import type { Program } from "../program.js";
import { noteQuestion, unrecorded } from "./reads.js";

const QUESTIONS = new Map<string, Question>();

/** Something that work can ask of the repository, and that can be asked again of a later revision. */
export class Question {
  /** Two answers that are spelled alike must serve alike. So a spelling holds no position and no file's index. */
  constructor(
    readonly name: string,
    readonly spellAnswer: (program: Program, key: string) => string,
    /** Its key starts with a path, and its answer stays while the content of that file does. */
    readonly isAboutContent = false,
    /** For a question to which different answers can serve alike. */
    readonly agree?: (earlier: string, now: string) => boolean,
  ) {
    if (QUESTIONS.has(name)) throw new Error(`Two questions are called ${name}`);
    QUESTIONS.set(name, this);
  }

  static named(name: string): Question | undefined {
    return QUESTIONS.get(name);
  }

  /** Makes the work under way depend on the answer. */
  note(key = ""): void {
    noteQuestion(this, key);
  }
}

export const pathIn = (key: string): string => (key.includes("\0") ? key.slice(0, key.indexOf("\0")) : key);

/** A question that one file's content answers. Its key is the path, and perhaps a NUL and some detail. */
export function aboutContent(
  name: string,
  spell: (file: SourceFile, detail: string, program: Program) => string,
  agree?: Question["agree"],
): Question {
  const spellAnswer = (program: Program, key: string): string => {
    const file = program.includes.fileAt(pathIn(key));
    return file ? spell(file, key.slice(file.path.length + 1), program) : "gone";
  };
  return new Question(name, spellAnswer, true, agree);
}

/** A question whose key is a path. */
export function aboutFile(name: string, spell: (file: SourceFile, program: Program) => string): Question {
  return new Question(name, (program, path) => {
    const file = program.includes.fileAt(path);
    return file ? spell(file, program) : "gone";
  });
}

/**
 * A search of the whole repository. Who uses it depends on its answer alone, not on all that it looked at. It runs
 * again for each revision, so it must be cheap. `prepare` runs once, and gives the function that answers.
 */
export function survey<Answer>(
  name: string,
  prepare: (program: Program) => (key: string) => Answer,
  spell: (answer: Answer) => string = String,
): (program: Program, key?: string) => Answer {
  const start = (program: Program): { answer: (key: string) => Answer; known: Map<string, Answer> } => ({
    answer: unrecorded(() => prepare(program)),
    known: new Map(),
  });
  const answerTo = (program: Program, key: string): Answer => {
    const { answer, known } = program.own(start);
    return remembered(known, key, () => unrecorded(() => answer(key)));
  };
  const question = new Question(name, (program, key) => spell(answerTo(program, key)));
  return (program, key = "") => {
    question.note(key);
    return answerTo(program, key);
  };
}

/** Tells declarations apart, by marks that stay the same when other parts of their files change. */
export function spellEntries(entries: readonly { file: SourceFile; fact: Declaration }[]): string {
  const spell = ({ file, fact }: (typeof entries)[number]): string => {
    const part = file.partAt(fact.start);
    return `${file.path} ${part?.key} ${part?.indexes.findIndex((index) => file.declarations[index] === fact)}`;
  };
  return entries.map(spell).join("\0");
}

export const spellFiles = (files: readonly SourceFile[]): string => files.map(({ path }) => path).join("\0");

/** A survey that finds the files under a key, in path order. */
export function fileIndex(
  name: string,
  keysOf: (program: Program, file: SourceFile) => readonly string[],
): (program: Program, key: string) => readonly SourceFile[] {
  const prepare = (program: Program): ((key: string) => readonly SourceFile[]) => {
    // Few keys are ever asked for, so each has only a chain through two flat lists.
    const latest = new Map<string, number>();
    const holders: SourceFile[] = [];
    const earlier: number[] = [];
    for (const file of program.includes.files) {
      const keys = keysOf(program, file);
      for (let index = 0, key; (key = keys[index]) !== undefined; index++) {
        earlier.push(latest.get(key) ?? -1);
        latest.set(key, holders.push(file) - 1);
      }
    }
    return (key) => {
      const files: SourceFile[] = [];
      for (let at = latest.get(key) ?? -1, file; at >= 0 && (file = holders[at]); at = earlier[at] ?? -1)
        if (file !== files.at(-1)) files.push(file);
      return files.reverse();
    };
  };
  return survey(name, prepare, spellFiles);
}

/** A file index whose keys take evaluating. Those of a file are kept from revision to revision, as verdicts are. */
export function costlyFileIndex(
  name: string,
  keysOf: (program: Program, file: SourceFile) => string[],
): (program: Program, key: string) => readonly SourceFile[] {
  return fileIndex(name, (program, file) =>
    program.ledger.recall(name, file, () => [...new Set(keysOf(program, file))]),
  );
}
