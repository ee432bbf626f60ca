import { type FileKind, kindOfPath } from "../../core/paths.js";
import type { FileFacts } from "../../facts/facts.js";
import type { Scan } from "../../syntax/scan.js";
import type { Condition, Span } from "../../syntax/token.js";
import { aboutFile } from "../reuse/question.js";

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

export const CONTENT = aboutFile("content", (file, { scopes }) =>
  JSON.stringify([file.version, file.includes.map(spellInclude), scopes.spellPlacementOf(file)]),
);
const INCLUDERS = aboutFile("includers", (file) => JSON.stringify(file.includedBy.map(spellInclude)));
const IS_INCLUDED = aboutFile("is included", (file) => String(file.isIncluded));

/** Reading a part of it notes that the work under way depends on that part. */
export class SourceFile {
  readonly kind: FileKind | undefined;
  private readonly outgoing: Include[] = [];
  private readonly incoming: Include[] = [];
  private parsed = NO_FACTS;
  private loadedText: string | undefined;

  constructor(
    readonly path: string,
    /** Its place among all files, in path order. */
    readonly index: number,
    /** Differs whenever its text or its facts do. */
    public version: string,
    private readonly scanned: Scan,
    private readonly loadText: () => string,
  ) {
    this.kind = kindOfPath(path);
  }

  static link(include: Include): void {
    include.from.outgoing.push(include);
    include.to.incoming.push(include);
  }

  setFacts(facts: FileFacts, version: string): void {
    [this.parsed, this.version] = [facts, version];
  }

  /** For work that has come by a declaration of this file, and will read it directly. */
  noteContent(): void {
    CONTENT.note(this.path);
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
    this.noteContent();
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

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }
}
