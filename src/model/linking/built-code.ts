import { posix } from "node:path";
import { reasonForBound } from "../../build/build-limits.js";
import { folderOf, isInside } from "../../build/file-tree.js";
import { remembered } from "../../core/collections.js";
import type { SourceFile } from "../files/source-file.js";
import type { FunctionSymbol } from "../symbols/symbols.js";
import { NEVER_REUSED } from "../reuse/question.js";
import { type ArmState, ARM_STATES, ArmStates } from "./arm-states.js";
import { isFuzzerFile, isHarnessFile, isInstalledHeader, isLibraryRepository, publicHeaders } from "./file-purposes.js";
import type { LinkModel } from "./link-model.js";
import { isInUnusedTemplate, isUnusedFunction } from "./unused-templates.js";

/** Which builds compile a place. That of an arm, or `no-target` in a file that none compiles. */
export type BuildState = ArmState | "no-target";

const STATES: readonly BuildState[] = [...ARM_STATES.slice(0, -1), "no-target", "documentation"];
const least = (left: BuildState, right: BuildState): BuildState =>
  STATES.indexOf(left) > STATES.indexOf(right) ? left : right;

/** Says whether code is built. It looks at all of the repository, so work that asks here runs again for every revision. */
export class BuiltCode {
  private readonly arms = new Map<SourceFile, ArmStates>();
  private readonly files = new Map<SourceFile, BuildState>();

  constructor(private readonly program: LinkModel) {}

  stateAt({ file, start }: { file: SourceFile; start: number }): BuildState {
    NEVER_REUSED.note();
    return least(this.stateOf(file), this.armAt(file, start));
  }

  /** Whether the build installs a header for others to include. */
  isInstalled(file: SourceFile): boolean {
    return isInstalledHeader(this.program, file);
  }

  /** Whether a header is part of a library's interface, and so has users that we cannot see. */
  isPublic(file: SourceFile): boolean {
    NEVER_REUSED.note();
    return this.program.own(publicHeaders).has(file);
  }

  /** Whether only a test, a benchmark or a fuzzer holds a file. */
  isHarness(file: SourceFile): boolean {
    return isHarnessFile(this.program, file);
  }

  isFuzzer(file: SourceFile): boolean {
    return isFuzzerFile(this.program, file);
  }

  /** Whether no code names a function, in a repository that is no library for others to call. */
  isNeverCalled(symbol: FunctionSymbol): boolean {
    NEVER_REUSED.note();
    return !this.program.own(isLibraryRepository) && isUnusedFunction(this.program, symbol);
  }

  /** Whether a place is in a template that neither the repository nor a user of its library can be instantiating. */
  isNeverInstantiated({ file, start }: { file: SourceFile; start: number }): boolean {
    return isInUnusedTemplate(this.program, file, start) && !this.isPublic(file);
  }

  private armAt(file: SourceFile, offset: number): ArmState {
    return remembered(this.arms, file, () => new ArmStates(this.program, file, this.isInstalled(file))).at(offset);
  }

  /** That of the best chain of includes by which a unit gets to the file. */
  private stateOf(file: SourceFile): BuildState {
    return remembered(this.files, file, () => STATES.find((state) => this.isReached(file, state)) ?? "live");
  }

  private isReached(file: SourceFile, wanted: BuildState): boolean {
    const suffices = (state: BuildState): boolean => least(state, wanted) === wanted;
    const reached = new Set([file]);
    for (const each of reached) {
      if (suffices(this.ownStateOf(each))) return true;
      for (const { from, offset } of each.includedBy) if (suffices(this.armAt(from, offset))) reached.add(from);
    }
    return false;
  }

  /** Its state if nothing in the repository included it. */
  private ownStateOf(file: SourceFile): BuildState {
    const { targets } = this.program;
    if (file.kind !== "source" && file.kind !== "foreign")
      return !file.isIncluded || this.isInstalled(file) ? "live" : "documentation";
    const [main] = targets
      .of(file)
      .toSorted((a, b) => Number(a.presence === "optional") - Number(b.presence === "optional"));
    if (main) return main.presence === "optional" ? "optional" : "live";
    if (targets.build.targets.length === 0) return "live";
    return this.mayBeListed(file) ? "optional" : "no-target";
  }

  /** A build file names it, or the nearest ones may list it by a pattern that we did not follow. */
  private mayBeListed({ path }: SourceFile): boolean {
    const { build, words } = this.program.targets;
    const stem = posix.parse(path).name.match(/\w+/g) ?? [];
    if (stem.every((word) => words.has(word))) return true;
    if (!build.roots.some((root) => isInside(folderOf(root.path), path))) return true;
    const folder = words.nearestBuildFolder(path);
    const isNearest = (buildFile: string): boolean => folderOf(buildFile) === folder;
    return (
      build.unread.some((place) => isNearest(place.path) || place.reason === reasonForBound("steps")) ||
      build.targets.some(({ isOpenEnded, sources, at }) => isOpenEnded && sources.length === 0 && isNearest(at.path)) ||
      !build.targets.some(({ sources }) => sources.some(({ value }) => isInside(folder, value)))
    );
  }
}
