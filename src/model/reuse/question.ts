import { remembered } from "../../core/collections.js";
import { noteQuestion, unrecorded } from "./reads.js";

/** A model that keeps what has been worked out about it. */
export interface Keeper {
  /** What `make` gives for this model. It runs once. */
  own<Value>(make: (model: this) => Value): Value;
}

const QUESTIONS = new Map<string, Question<never>>();

/** Something that work can ask of the repository, and that can be asked again of a later revision. */
export class Question<Model = Keeper> {
  /** Two answers that are spelled alike must serve alike. So a spelling holds no position and no file's index. */
  constructor(
    readonly name: string,
    readonly spellAnswer: (program: Model, key: string) => string,
    /** Its key starts with a path, and its answer stays while the content of that file does. */
    readonly isAboutContent = false,
    /** For a question to which different answers can serve alike. */
    readonly agree?: (earlier: string, now: string) => boolean,
  ) {
    if (QUESTIONS.has(name)) throw new Error(`Two questions are called ${name}`);
    QUESTIONS.set(name, this);
  }

  /** The asker has the whole model, and so whichever layer of it the question needs. */
  static named(name: string): Question | undefined {
    return QUESTIONS.get(name) as Question | undefined;
  }

  /** Makes the work under way depend on the answer. */
  note(key = ""): void {
    noteQuestion(this, key);
  }
}

/** Work that notes this runs again for every revision. */
export const NEVER_REUSED = new Question("never reused", () => "");

/**
 * A search of the whole repository. Who uses it depends on its answer alone, not on all that it looked at. It runs
 * again for each revision, so it must be cheap. `prepare` runs once, and gives the function that answers.
 */
export function survey<Model extends Keeper, Answer>(
  name: string,
  prepare: (program: Model) => (key: string) => Answer,
  spell: (answer: Answer) => string = String,
): (program: Model, key?: string) => Answer {
  const start = (program: Model): { answer: (key: string) => Answer; known: Map<string, Answer> } => ({
    answer: unrecorded(() => prepare(program)),
    known: new Map(),
  });
  const answerTo = (program: Model, key: string): Answer => {
    const { answer, known } = program.own(start);
    return remembered(known, key, () => unrecorded(() => answer(key)));
  };
  const question = new Question(name, (program: Model, key) => spell(answerTo(program, key)));
  return (program, key = "") => {
    question.note(key);
    return answerTo(program, key);
  };
}
