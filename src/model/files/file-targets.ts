import type { Build } from "../../build/build.js";
import type { BuildWords } from "../../build/build-words.js";
import { both, either, isByDefault, type Presence, type Target } from "../../build/target.js";
import { remembered } from "../../core/collections.js";
import { kindOfPath } from "../../core/paths.js";
import { NEVER_REUSED } from "../reuse/question.js";
import type { IncludeGraph } from "./include-graph.js";
import type { SourceFile } from "./source-file.js";

/** A target that compiles a file, and the configurations in which it does. */
export interface Membership {
  target: Target;
  presence: Presence;
  /** The target has it by default, whether or not the target itself needs an option. */
  isSureInTarget: boolean;
}

/** Which targets compile each file. Work that asks here runs again for every revision, which a `survey` can spare it. */
export class FileTargets {
  private readonly byFile = new Map<SourceFile, Map<Target, Presence>>();
  private readonly sorted = new Map<SourceFile, Membership[]>();
  private readonly tests: ReadonlySet<Target>;

  /** `looksLikeTest` judges a path, for the tests that a build does not call so. */
  constructor(
    private readonly known: Build,
    readonly words: BuildWords,
    graph: IncludeGraph,
    looksLikeTest: (path: string) => boolean,
  ) {
    for (const target of known.targets) {
      for (const { value, presence } of target.sources) {
        const source = graph.fileAt(value);
        if (!source || source.kind === "header") continue;
        for (const file of graph.closureOf(source)) this.add(file, target, presence);
      }
    }
    const isTest = ({ isTest, name, sources }: Target): boolean => {
      const compiled = sources.filter(({ value }) => kindOfPath(value) === "source");
      return (
        isTest || looksLikeTest(name) || (compiled.length > 0 && compiled.every(({ value }) => looksLikeTest(value)))
      );
    };
    this.tests = new Set(known.targets.filter(isTest));
  }

  get build(): Build {
    NEVER_REUSED.note();
    return this.known;
  }

  /** The one that the file is mainly for comes first: no test, a default one, and a library before its users. */
  of(file: SourceFile): readonly Membership[] {
    NEVER_REUSED.note();
    return remembered(this.sorted, file, () =>
      [...(this.byFile.get(file) ?? [])]
        .map(([target, presence]) => ({
          target,
          presence: both(target.presence, presence),
          isSureInTarget: isByDefault(presence),
        }))
        .sort((left, right) => this.rankOf(left) - this.rankOf(right)),
    );
  }

  /** Those that need no option, or else all. */
  usualOf(file: SourceFile): Target[] {
    const all = this.of(file);
    const usual = all.filter(({ presence }) => presence !== "optional");
    return (usual.length > 0 ? usual : all).map(({ target }) => target);
  }

  isTest(target: Target): boolean {
    return this.tests.has(target);
  }

  private rankOf({ target, presence }: Membership): number {
    const faults = [this.isTest(target), presence === "optional", !isByDefault(presence), target.kind === "executable"];
    return faults.reduce((rank, fault) => rank * 2 + Number(fault), 0);
  }

  private add(file: SourceFile, target: Target, presence: Presence): void {
    const targets = remembered(this.byFile, file, () => new Map<Target, Presence>());
    targets.set(target, either(presence, targets.get(target) ?? presence));
  }
}
