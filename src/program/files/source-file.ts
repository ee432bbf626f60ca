import { type FileKind, kindOfPath } from "../../core/paths.js";
import type { PackedData } from "../../facts/bytes.js";
import type { Declaration, FileFacts } from "../../facts/facts.js";
import type { Directive } from "../../syntax/directive.js";
import type { Scan } from "../../syntax/scan.js";
import type { Condition, Span } from "../../syntax/token.js";
import type { Program } from "../program.js";
import { aboutContent, aboutFile } from "../reuse/question.js";
import { isRecording } from "../reuse/reads.js";
import { textOutside, firstBodyAfter, bodiesOf } from "./bodies.js";

export interface Include {
  from: SourceFile;
  to: SourceFile;
  /** Where the directive starts in `from`. */
  offset: number;
  /** The name fits other files as well. */
  ambiguous: boolean;
  condition?: Condition;
}

export interface Location extends Span {
  file: SourceFile;
}

const NO_FACTS: FileFacts = {
  declarations: [],
  nestedIncludes: [],
  unreadWords: [],
  partlyParsed: false,
  packed: { bytes: new Uint8Array(), strings: [] },
};

const spellInclude = ({ from, to, ambiguous, condition }: Include): unknown => [
  from.path,
  to.path,
  ambiguous,
  condition,
];

const spellSurroundings = (file: SourceFile, { scopes, standard }: Program): unknown => [
  standard,
  file.macrosId,
  file.includes.map(spellInclude),
  scopes.spellPlacementOf(file),
];

export const CONTENT = aboutContent("content", (file, _, program) =>
  JSON.stringify([file.id, spellSurroundings(file, program)]),
);
/** Names are there beside the text, since `__LINE__` and `__COUNTER__` can make them. */
const DECLARATIONS = aboutContent("declarations", (file, _, program) => {
  const names = file.facts.declarations.map((fact) =>
    fact.kind === "using" || fact.name.startsWith("(") ? "" : fact.name,
  );
  return JSON.stringify([spellSurroundings(file, program), names.join()]) + textOutside(file.bodies, file.text);
});
const BODY = aboutContent("body", (file, index) => file.textOf(file.bodies[Number(index)] ?? { start: 0, end: 0 }));
const HAS_WORD = aboutContent("has a word", (file, word) => String(file.hasWord(word)));
const INCLUDERS = aboutFile("includers", (file) => JSON.stringify(file.includedBy.map(spellInclude)));
const IS_INCLUDED = aboutFile("is included", (file) => String(file.isIncluded));

/** Reading a part of it notes that the work under way depends on that part. */
export class SourceFile {
  readonly kind: FileKind | undefined;
  private readonly outgoing: Include[] = [];
  private readonly incoming: Include[] = [];
  /** Tells apart the sets of macros that it may have been parsed with. */
  macrosId = "";
  private parsed = NO_FACTS;
  private foundBodies: Span[] | undefined;
  private loadedText: string | undefined;

  constructor(
    readonly path: string,
    /** Its place among all files, in path order. */
    readonly index: number,
    /** Its blob's. */
    readonly id: string,
    private readonly scanned: Scan,
    private readonly loadText: () => string,
  ) {
    this.kind = kindOfPath(path);
  }

  static link(include: Include): void {
    include.from.outgoing.push(include);
    include.to.incoming.push(include);
  }

  setFacts(facts: FileFacts, macrosId: string): void {
    [this.parsed, this.macrosId] = [facts, macrosId];
  }

  noteContent(): void {
    CONTENT.note(this.path);
  }

  /** For work that has come by a declaration of this file, and will read it directly. Bodies are no part of that. */
  noteDeclarations(): void {
    DECLARATIONS.note(this.path);
  }

  /** The same, with the bodies that a span touches. */
  noteSpan({ start, end }: Span): void {
    if (!isRecording()) return;
    this.noteDeclarations();
    const { bodies } = this;
    for (let index = firstBodyAfter(bodies, start); (bodies[index]?.start ?? end) < end; index++)
      BODY.note(`${this.path}\0${index}`);
  }

  get bodies(): readonly Span[] {
    this.noteDeclarations();
    return (this.foundBodies ??= bodiesOf(this.parsed.declarations, this.scanned.directives));
  }

  get declarations(): readonly Declaration[] {
    this.noteDeclarations();
    return this.parsed.declarations;
  }

  get nestedIncludes(): FileFacts["nestedIncludes"] {
    this.noteDeclarations();
    return this.parsed.nestedIncludes;
  }

  get directives(): readonly Directive[] {
    this.noteDeclarations();
    return this.scanned.directives;
  }

  /** For reading the parts of one declaration. With none, no body may be read, nor its mentions. */
  packedFor(declaration?: Span): PackedData {
    if (declaration) this.noteSpan(declaration);
    return this.parsed.packed;
  }

  /** Whether its code or its `#if` tests have a word. */
  hasWord(word: string): boolean {
    HAS_WORD.note(`${this.path}\0${word}`);
    return this.scanned.words.includes(word);
  }

  get scan(): Scan {
    this.noteContent();
    return this.scanned;
  }

  /** Empty until the file is parsed, and for ever in C and Objective-C. */
  get facts(): FileFacts {
    this.noteContent();
    return this.parsed;
  }

  get includes(): readonly Include[] {
    this.noteDeclarations();
    return this.outgoing;
  }

  get includedBy(): readonly Include[] {
    INCLUDERS.note(this.path);
    return this.incoming;
  }

  get isIncluded(): boolean {
    IS_INCLUDED.note(this.path);
    return this.incoming.length > 0;
  }

  /** With LF line ends. Needed only to word a finding and to rewrite code. */
  get text(): string {
    this.noteContent();
    return (this.loadedText ??= this.loadText());
  }

  /** A source file that nothing includes, so one that a build compiles. */
  get isUnit(): boolean {
    return this.kind === "source" && !this.isIncluded;
  }

  at({ start, end }: Span): Location {
    return { file: this, start, end };
  }

  textOf(span: Span): string {
    this.noteSpan(span);
    return (this.loadedText ??= this.loadText()).slice(span.start, span.end);
  }
}
