import { remembered } from "../../core/collections.js";
import type { IncludeResolver } from "./include-resolver.js";
import type { Include, SourceFile } from "./source-file.js";

/** A set of files, a bit each. */
export class FileSet {
  private readonly bits: Uint8Array;

  constructor(fileCount: number) {
    this.bits = new Uint8Array((fileCount >> 3) + 1);
  }

  has({ index }: SourceFile): boolean {
    return ((this.bits[index >> 3] ?? 0) & (1 << (index & 7))) !== 0;
  }

  add({ index }: SourceFile): void {
    this.bits[index >> 3] = (this.bits[index >> 3] ?? 0) | (1 << (index & 7));
  }
}

const CPP_WORDS = ["class", "namespace", "template", "constexpr", "std"];

export class IncludeGraph {
  private readonly closures = new Map<SourceFile, FileSet>();
  private readonly surroundings = new Map<SourceFile, FileSet>();
  private readonly includers = new Map<SourceFile, SourceFile[]>();
  private readonly holdsCppSources: boolean;

  constructor(
    readonly files: readonly SourceFile[],
    resolver: IncludeResolver,
  ) {
    const byPath = new Map(files.map((file) => [file.path, file]));
    for (const from of files) {
      for (const directive of from.scan.directives) {
        if (directive.kind !== "include") continue;
        const paths = resolver.resolve(from.path, directive.target, directive.angled);
        for (const to of paths.flatMap((path) => byPath.get(path) ?? [])) {
          const include = { from, to, offset: directive.offset, ambiguous: paths.length > 1 };
          from.includes.push(include);
          to.includedBy.push(include);
        }
      }
    }
    this.holdsCppSources = files.some((file) => file.kind === "source");
  }

  /** The file, and all that it may include. */
  closureOf(file: SourceFile): FileSet {
    return remembered(this.closures, file, () => this.closureOfAll([file]));
  }

  /** All that shares a translation unit with the file: what a header that is not self-contained may rely on. */
  surroundingsOf(file: SourceFile): FileSet {
    return remembered(this.surroundings, file, () => this.closureOfAll(this.includersOf(file)));
  }

  /** The file, and all that include it by `follows`, directly or not. */
  includersOf(file: SourceFile, follows?: (include: Include) => boolean): SourceFile[] {
    const search = (): SourceFile[] => {
      const found = new Set([file]);
      for (const reached of found) {
        for (const include of reached.includedBy) if (!follows || follows(include)) found.add(include.from);
      }
      return [...found];
    };
    return follows ? search() : remembered(this.includers, file, search);
  }

  /** The C++ translation units that may hold the file. */
  unitsOf(file: SourceFile): SourceFile[] {
    return this.includersOf(file).filter((includer) => includer.isUnit);
  }

  /** A `.h` is C when only C includes it, or when nothing does and nothing suggests C++. */
  isCpp(file: SourceFile): boolean {
    if (file.kind === "foreign" || file.scan.isObjectiveC) return false;
    if (file.kind === "source" || CPP_WORDS.some((word) => file.scan.words.includes(word))) return true;
    const includers = this.includersOf(file);
    if (includers.some(({ kind, path }) => kind === "source" || (kind === "header" && !/\.h$/i.test(path))))
      return true;
    return this.holdsCppSources && !includers.some(({ kind }) => kind === "foreign");
  }

  private closureOfAll(roots: SourceFile[]): FileSet {
    const closure = new FileSet(this.files.length);
    const pending = [...roots];
    for (const root of roots) closure.add(root);
    for (let file; (file = pending.pop());) {
      for (const { to } of file.includes) {
        if (closure.has(to)) continue;
        closure.add(to);
        pending.push(to);
      }
    }
    return closure;
  }
}
