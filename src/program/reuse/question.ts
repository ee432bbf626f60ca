import { remembered } from "../../core/collections.js";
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
  // Most keys that are asked again are never used, and filing their answers would cost more than finding them.
  const spellAnswer = (program: Program, key: string): string => {
    const { answer, known } = program.own(start);
    return spell(key === "" || known.has(key) ? answerTo(program, key) : unrecorded(() => answer(key)));
  };
  const question = new Question(name, spellAnswer);
  return (program, key = "") => {
    question.note(key);
    return answerTo(program, key);
  };
}

/** Enough for a list of which each user notes every entry: one that took another's place has changed that other. */
export const spellEntries = (entries: readonly { file: SourceFile }[]): string =>
  spellFiles(entries.map(({ file }) => file));

export const spellFiles = (files: readonly SourceFile[]): string => files.map(({ path }) => path).join("\0");
