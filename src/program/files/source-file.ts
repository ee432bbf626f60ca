import { type FileKind, kindOfPath } from "../../core/paths.js";
import type { FileFacts } from "../../facts/facts.js";
import type { Scan } from "../../syntax/scan.js";
import type { Condition, Span } from "../../syntax/token.js";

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

export class SourceFile {
  readonly kind: FileKind | undefined;
  readonly includes: Include[] = [];
  readonly includedBy: Include[] = [];
  /** Empty until the file is parsed, and for ever in C and Objective-C. */
  facts = NO_FACTS;
  private loadedText: string | undefined;

  constructor(
    readonly path: string,
    /** Its place among all files, in path order. */
    readonly index: number,
    readonly scan: Scan,
    private readonly loadText: () => string,
  ) {
    this.kind = kindOfPath(path);
  }

  /** With LF line ends. Needed only to word a finding and to rewrite code. */
  get text(): string {
    return (this.loadedText ??= this.loadText());
  }

  /** A source file that nothing includes, so one that a build compiles. */
  get isUnit(): boolean {
    return this.kind === "source" && this.includedBy.length === 0;
  }

  at({ start, end }: Span): Location {
    return { file: this, start, end };
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }
}
