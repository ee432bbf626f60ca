import { firstWhere, remembered } from "../../core/collections.js";
import type { FileKind } from "../../core/paths.js";
import { DEFAULT_STANDARD, type Standard } from "../../core/standard.js";
import type { PackedData } from "../../frontend/facts/bytes.js";
import type { Declaration, FileFacts } from "../../frontend/facts/facts.js";
import type { Directive, Macro } from "../../frontend/syntax/directive.js";
import type { Scan } from "../../frontend/syntax/scan.js";
import type { Condition, Span } from "../../frontend/syntax/token.js";
import { isRecording } from "../reuse/reads.js";
import type { StandardRange } from "./file-standards.js";
import { type Part, firstAfter, partsOf } from "./parts.js";
import {
  CONTENT,
  DECLARATIONS,
  PART,
  BODY,
  ORDER,
  HAS_WORD,
  INCLUDERS,
  IS_INCLUDED,
  STANDARDS,
} from "./file-questions.js";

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

/** Revisions share the facts of a file that has not changed. */
const partsByFacts = new WeakMap<Declaration[], Part[]>();

/** A file with its facts. Each read is noted, so that the work under way runs again when what it read changes. */
export class SourceFile {
  private readonly outgoing: Include[] = [];
  private readonly incoming: Include[] = [];
  /** Tells apart the sets of macros that it may have been parsed with. */
  macrosId = "";
  /** The macros from outside the file that it was parsed with. */
  macros: readonly Macro[] = [];
  private parsed = NO_FACTS;
  private standards: StandardRange = { oldest: DEFAULT_STANDARD, newest: DEFAULT_STANDARD };

  private partsByKey: Map<string, Part> | undefined;

  private loadedText: string | undefined;

  constructor(
    readonly path: string,
    readonly kind: FileKind | undefined,
    /** Its place among all files, in path order. */
    readonly index: number,
    private readonly blob: { readonly id: string },
    private readonly scanned: Scan,
    private readonly loadText: () => string,
  ) {}

  static link(include: Include): void {
    include.from.outgoing.push(include);
    include.to.incoming.push(include);
  }

  get id(): string {
    return this.blob.id;
  }

  setFacts(facts: FileFacts, macrosId: string): void {
    [this.parsed, this.macrosId] = [facts, macrosId];
  }

  setStandards(standards: StandardRange): void {
    this.standards = standards;
  }

  /** The oldest that the file is compiled under, which a rewrite has to suit. */
  get standard(): Standard {
    STANDARDS.note(this.path);
    return this.standards.oldest;
  }

  get newestStandard(): Standard {
    STANDARDS.note(this.path);
    return this.standards.newest;
  }

  noteContent(): void {
    CONTENT.note(this.path);
  }

  /** Makes the work under way depend on all of the file but its function bodies. */
  noteDeclarations(): void {
    DECLARATIONS.note(this.path);
  }

  /** Makes the work under way depend on one declaration, without its bodies. */
  noteDeclaration({ start }: Span): void {
    if (isRecording()) PART.note(`${this.path}\0${this.partAt(start)?.key ?? ""}`);
  }

  /** Makes it depend on the declaration around a span, and on the bodies that the span touches. */
  noteSpan({ start, end }: Span): void {
    if (!isRecording()) return;
    const part = this.partAt(start);
    if (!part || start < part.start || end > part.end) return this.noteContent();
    const { key, bodies } = part;
    PART.note(`${this.path}\0${key}`);
    for (let index = firstAfter(bodies, start); (bodies[index]?.start ?? end) < end; index++)
      BODY.note(`${this.path}\0${key} ${index}`);
  }

  /** For work that compares the places of declarations which it has noted. */
  noteOrder(): void {
    ORDER.note(this.path);
  }

  /** `parts`, `partAt` and `partWith` note no read, since the noting itself uses them. */
  get parts(): readonly Part[] {
    const { declarations } = this.parsed;
    return remembered(partsByFacts, declarations, () => partsOf(declarations, this.scanned.directives));
  }

  partAt(offset: number): Part | undefined {
    return this.parts[firstAfter(this.parts, offset)];
  }

  partWith(key: string): Part | undefined {
    return (this.partsByKey ??= new Map(this.parts.map((part) => [part.key, part]))).get(key);
  }

  directivesIn(span: Span): Directive[] {
    this.noteSpan(span);
    const { directives } = this.scanned;
    const firstFrom = (place: number): number => firstWhere(directives, ({ offset }) => offset >= place);
    return directives.slice(firstFrom(span.start), firstFrom(span.end));
  }

  get declarations(): readonly Declaration[] {
    this.noteDeclarations();
    return this.parsed.declarations;
  }

  get directives(): readonly Directive[] {
    this.noteDeclarations();
    return this.scanned.directives;
  }

  /** To unpack a body, pass its declaration, so that the read is noted. A signature or an initializer needs none. */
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

  /** Empty until the file is parsed, and always for C and Objective-C. */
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
