import { remembered } from "../../core/collections.js";
import { Memo } from "../reuse/memo.js";
import { NEVER_REUSED, Question } from "../reuse/question.js";
import { unrecorded } from "../reuse/reads.js";
import type { FileModel } from "./file-model.js";
import { aboutFile, spellFiles } from "./file-questions.js";
import type { Inclusion } from "./include-search.js";
import { type Include, SourceFile } from "./source-file.js";

type FileSet = ReadonlySet<SourceFile>;

const CLOSURE = aboutFile("closure", (file, { includes }) => spellFiles(includes.filesIn(includes.closureOf(file))));
const SHARES_UNIT = new Question("shares a unit", ({ includes }: FileModel, key) => {
  const [file, other] = key.split("\0").map((path) => includes.fileAt(path));
  return String(file && other && includes.sees(file, other));
});

/** Words that C code has no use for. */
const CPP_WORDS = ["class", "namespace", "template", "constexpr", "std"];

export class IncludeGraph {
  private readonly byPath: Map<string, SourceFile>;
  private readonly closures = new Map<SourceFile, FileSet>();
  private readonly reverseClosures = new Map<SourceFile, FileSet>();
  private readonly includers = new Memo<SourceFile, SourceFile[]>();
  private readonly holdsCppSources: boolean;

  constructor(
    private readonly all: readonly SourceFile[],
    /** By the path of the includer. */
    inclusions: ReadonlyMap<string, Inclusion[]>,
  ) {
    this.byPath = new Map(all.map((file) => [file.path, file]));
    for (const from of all) {
      for (const { offset, paths } of inclusions.get(from.path) ?? []) {
        for (const path of paths) {
          const to = this.byPath.get(path);
          if (to) SourceFile.link({ from, to, offset, ambiguous: paths.length > 1 });
        }
      }
    }
    this.holdsCppSources = all.some((file) => file.kind === "source");
  }

  /** Work that goes through these runs again after any change. A `survey` can spare it that. */
  get files(): readonly SourceFile[] {
    NEVER_REUSED.note();
    return this.all;
  }

  fileAt(path: string): SourceFile | undefined {
    return this.byPath.get(path);
  }

  /** In path order. */
  filesIn(set: FileSet): SourceFile[] {
    return [...set].sort((left, right) => left.index - right.index);
  }

  /** The file, and all that it may include. */
  closureOf(file: SourceFile): FileSet {
    CLOSURE.note(file.path);
    return remembered(this.closures, file, () => close(file, "to"));
  }

  /** Whether `other` shares a translation unit with the file, which a header that is not self-contained may rely on. */
  sees(file: SourceFile, other: SourceFile): boolean {
    if (this.closureOf(file).has(other)) return true;
    if (!file.isIncluded) return false;
    SHARES_UNIT.note(`${file.path}\0${other.path}`);
    return intersect(this.reverseClosureOf(file), this.reverseClosureOf(other));
  }

  /** The file, and all that include it, directly or not. With `follows`, only the includes that it accepts count. */
  includersOf(file: SourceFile, follows?: (include: Include) => boolean): SourceFile[] {
    const search = (): SourceFile[] => {
      const found = new Set([file]);
      for (const reached of found) {
        for (const include of reached.includedBy) if (!follows || follows(include)) found.add(include.from);
      }
      return [...found];
    };
    return follows ? search() : this.includers.get(file, search);
  }

  /** The C++ translation units that may hold the file. */
  unitsOf(file: SourceFile): SourceFile[] {
    return this.includersOf(file).filter((includer) => includer.isUnit);
  }

  /** A `.h` is C when only C includes it, or when nothing does and nothing suggests C++. */
  isCpp(file: SourceFile): boolean {
    if (file.kind === "foreign" || file.scan.isObjectiveC) return false;
    if (file.kind === "source" || CPP_WORDS.some((word) => file.scan.words.includes(word))) return true;
    // The filter bypasses the memo. Reads are not recorded yet, so a memo made now would not know what it rests on.
    const includers = this.includersOf(file, () => true);
    if (includers.some(({ kind, path }) => kind === "source" || (kind === "header" && !/\.h$/i.test(path))))
      return true;
    return this.holdsCppSources && !includers.some(({ kind }) => kind === "foreign");
  }

  private reverseClosureOf(file: SourceFile): FileSet {
    return remembered(this.reverseClosures, file, () => close(file, "from"));
  }
}

/** All that is reached from a file by following includes towards one of their ends. */
function close(root: SourceFile, end: "from" | "to"): FileSet {
  const closure = new Set([root]);
  unrecorded(() => {
    for (const file of closure)
      for (const include of end === "to" ? file.includes : file.includedBy) closure.add(include[end]);
  });

  return closure;
}

function intersect(left: FileSet, right: FileSet): boolean {
  if (left.size > right.size) return intersect(right, left);
  for (const file of left) if (right.has(file)) return true;
  return false;
}
