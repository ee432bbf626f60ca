import { kindOfPath } from "../core/paths.js";
import { BoundHit } from "./build-limits.js";
import { settingsOf } from "./compiler-flags.js";
import { isKnown } from "./conditional-words.js";
import { filesLike, ROOT } from "./project-paths.js";
import type { BuildReading } from "./reading.js";
import { unquoted } from "./shell-words.js";
import { both, type BuildLine, type DeclaredTarget, type Item, noRequirements, type TargetTraits } from "./target.js";

/** The repository's path that a word names, or nothing for one outside. */
export type PathResolver = (word: string) => string | undefined;

const GRAMMARS = [".y", ".yy", ".ypp", ".l", ".ll", ".lpp", ".rl", ".re"];

/** The targets of one root, for a build system that states them as lists of words. */
export class TargetList {
  readonly all: DeclaredTarget[] = [];
  private readonly names = new Set<string>();

  constructor(private readonly reading: BuildReading) {}

  /** Runs a reader. At a bound it keeps what there is. */
  gather(read: () => void): DeclaredTarget[] {
    try {
      read();
    } catch (error) {
      if (!(error instanceof BoundHit)) throw error;
      for (const { traits } of this.all) traits.isOpenEnded = true;
    }
    return this.all;
  }

  /** A name that is taken gains the place of its declaration. */
  declare(traits: TargetTraits): DeclaredTarget {
    this.reading.check("targets", this.all.length + 1, traits.at);
    const choices = [traits.name, `${traits.at.path}:${traits.name}`];
    const name = choices.find((choice) => !this.names.has(choice)) ?? `${traits.name}#${this.all.length}`;
    this.names.add(name);
    const target = { traits: { ...traits, name }, own: noRequirements(), forUsers: noRequirements() };
    this.all.push(target);
    return target;
  }

  /** `searched` is make's VPATH. A source that is nowhere is generated, maybe from an input of a like name. */
  addSources(
    { traits, own }: DeclaredTarget,
    words: readonly Item[],
    pathOf: PathResolver,
    searched: readonly string[] = [],
  ): void {
    for (const { value, presence } of words) {
      this.reading.spend((1 + searched.length) * (1 + value.length / 20), traits.at);
      const places = isKnown(value) ? [value, ...searched.map((folder) => `${folder}/${value}`)] : [];
      const [file] = places.flatMap((place) => this.inputOf(pathOf(place) ?? "") ?? []);
      if (!isKnown(value) && kindOfPath(value) !== "header") {
        if (presence !== "optional")
          this.reading.skip(traits.at, `some sources of ${traits.name} are known only when the build runs`);
        for (const choice of this.choicesFor(value, pathOf, traits.at))
          own.sources.push({ value: choice, presence: both(presence, "perhaps") });
      }
      if (file !== undefined) own.sources.push({ value: file, presence });
      else if (kindOfPath(value) !== "header") traits.isOpenEnded = true;
    }
  }

  /** Takes flags with their shell quotes. */
  addFlags({ traits, own }: DeclaredTarget, flags: readonly Item[], pathOf: PathResolver): void {
    const words = flags.map(({ value, presence }) => {
      const word = unquoted(value);
      this.reading.spend(word === value ? 1 : value.length, traits.at);
      return { value: word, presence };
    });
    const { defines, includeFolders, standard, hidesSymbols } = settingsOf(words, (word) =>
      isKnown(word) ? pathOf(word) : undefined,
    );
    own.defines = defines.map(({ value, presence }) =>
      isKnown(value) && !value.includes(ROOT)
        ? { value, presence }
        : { value: value.replace(/=.*/s, ""), presence: both(presence, "perhaps") },
    );
    own.includeFolders = includeFolders;
    own.standard = standard;
    traits.hidesSymbols = hidesSymbols ?? traits.hidesSymbols;
  }

  /** The files that a path with an unknown folder may name, as `os/@PLATFORM@/io.cpp` does. */
  private choicesFor(word: string, pathOf: PathResolver, at: BuildLine): string[] {
    const names = word.split("/");
    const pattern = isKnown(names.at(-1) ?? "")
      ? pathOf(names.map((name) => (isKnown(name) ? name : "*")).join("/"))
      : undefined;
    return pattern === undefined ? [] : filesLike(pattern, this.reading, at);
  }

  private inputOf(path: string): string | undefined {
    const { files } = this.reading;
    if (files.isFile(path)) return path;
    const stem = path.replace(/\.\w+$/, "");
    return [`${path}.in`, ...GRAMMARS.map((extension) => stem + extension)].find((input) => files.isFile(input));
  }
}
