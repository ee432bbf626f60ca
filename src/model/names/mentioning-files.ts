import { fileIndex } from "../files/file-index.js";
import { aboutContent, spellFiles } from "../files/file-questions.js";
import { declarationsMentioning } from "../files/mention-index.js";
import type { SourceFile } from "../files/source-file.js";
import { survey } from "../reuse/question.js";
import { unrecorded } from "../reuse/reads.js";
import type { ScopeModel } from "../symbols/scope-model.js";
import type { Entry } from "../symbols/symbols.js";

const filesWithString = fileIndex("strings", (_, { facts }) => facts.packed.strings);
const filesWithUnread = fileIndex("unread words", ({ scopes }: ScopeModel, file) =>
  scopes.isRead(file) ? file.facts.unreadWords : file.scan.words,
);
const filesWithWord = survey(
  "words",
  ({ files }: ScopeModel) =>
    (word) =>
      files.filter(({ scan }) => scan.words.includes(word)),
  spellFiles,
);

function entriesMentioning({ scopes }: ScopeModel, file: SourceFile, name: string): Entry[] {
  return declarationsMentioning(file.facts, name).flatMap((index) => scopes.entriesOf(file)[index] ?? []);
}

/** Its answer tells the declarations apart by marks that stay the same when other parts of the file change. */
const MENTIONS = aboutContent("mentions", (file, name, program: ScopeModel) => {
  const markOf = ({ fact }: Entry): string => {
    const part = file.partAt(fact.start);
    return `${part?.key} ${part?.indexes.findIndex((index) => file.declarations[index] === fact)}`;
  };
  return entriesMentioning(program, file, name).map(markOf).join();
});

/** Finds where an identifier is spelled, whatever it means there. */
export class Mentions {
  constructor(private readonly program: ScopeModel) {}

  /** The declarations whose code holds this identifier, in a file that is being checked. */
  entriesIn(file: SourceFile, name: string): Entry[] {
    return entriesMentioning(this.program, file, name);
  }

  /** The same for a search of other files, whose verdict is to depend on no more of them than what it finds. */
  entriesFrom(file: SourceFile, name: string): Entry[] {
    MENTIONS.note(`${file.path}\0${name}`);
    const entries = unrecorded(() => entriesMentioning(this.program, file, name));
    for (const { fact } of entries) file.noteDeclaration(fact);
    return entries;
  }

  /** The files in which some code holds this identifier. */
  filesMentioning(name: string, within: (file: SourceFile) => boolean): SourceFile[] {
    return this.filesWithString(name).filter((file) => within(file) && this.entriesFrom(file, name).length > 0);
  }

  /** At most these have code that holds this identifier. It looks into none of them. */
  filesWithString(name: string): readonly SourceFile[] {
    return filesWithString(this.program, name);
  }

  /** The C++ files that have this word anywhere, in declarations too. */
  filesWithWord(word: string): SourceFile[] {
    return filesWithWord(this.program, word);
  }

  /** The files that have this word in code that was not read, C and Objective-C included. */
  unreadFiles(word: string): readonly SourceFile[] {
    return filesWithUnread(this.program, word);
  }
}
