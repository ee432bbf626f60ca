import type { Target } from "../../build/target.js";
import { firstWhere, groupBy, remembered, unique } from "../../core/collections.js";
import { DirectiveState } from "../../frontend/syntax/conditionals.js";
import type { Macro } from "../../frontend/syntax/directive.js";
import type { MacroLookup } from "../../frontend/syntax/expander.js";
import { wordsIn } from "../../frontend/syntax/token.js";
import { macroOfDefine, macrosOfTarget } from "../files/build-macros.js";
import type { FileModel } from "../files/file-model.js";
import { replacementsOf } from "../files/macro-texts.js";
import type { SourceFile } from "../files/source-file.js";
import { looksLikeDocumentationMacro, mayBeSetOutside } from "../guesses/macro-names.js";

/**
 * Which builds compile an `#if` arm, most first.
 * - `live`: the default one.
 * - `optional`: one with an option, for another platform, or of a library's user.
 * - `dead`: none.
 * - `documentation`: none, but a documentation tool is shown it.
 */
export const ARM_STATES = ["live", "optional", "dead", "documentation"] as const;
export type ArmState = (typeof ARM_STATES)[number];

const nameOfDefine = (define: string): string => /^\w*/.exec(define)?.[0] ?? "";

/** After each directive, what `read` makes of the state. */
function follow<Value>(file: SourceFile, state: DirectiveState, read: (state: DirectiveState) => Value): Value[] {
  return file.scan.directives.map((directive, index, all) => {
    state.apply(directive, all[index + 1]);
    return read(state);
  });
}

/** The states of one file's arms. */
export class ArmStates {
  private readonly targets: Target[];
  private readonly parsedWith: Map<string, Macro>;
  private readonly fixed = new Map<string, boolean>();
  /** After each directive. */
  private readonly states: ArmState[];

  /** `isPublic` says that the file is a header for others, who may define what they like. */
  constructor(
    private readonly program: FileModel,
    private readonly file: SourceFile,
    private readonly isPublic: boolean,
  ) {
    this.targets = program.targets.usualOf(file);
    this.parsedWith = new Map(file.macros.map((macro) => [macro.name, macro]));
    const lookup: MacroLookup = (name) => this.parsedWith.get(name);
    const isOff = (macros: MacroLookup, isFixed: (name: string) => boolean): boolean[] =>
      follow(file, new DirectiveState(macros, isFixed), ({ dead }) => dead);
    const isDocumented = (name: string): boolean => !lookup(name) && this.isForDocumentation(name);

    const live = this.lookups().map((each) => follow(file, new DirectiveState(each), ({ isDefault }) => isDefault));
    const dead = isOff(lookup, (name) => this.isFixed(name));
    const [unseen, documented] = [isOff(lookup, isDocumented), isOff(lookup, () => false)];
    this.states = dead.map((isDead, index) => {
      if (live.some((each) => each[index])) return "live";
      if (unseen[index] && !documented[index]) return "documentation";
      return isDead ? "dead" : "optional";
    });
  }

  at(offset: number): ArmState {
    return this.states[firstWhere(this.file.scan.directives, (each) => each.offset >= offset) - 1] ?? "live";
  }

  /** The macros as each target has them. The file was parsed with those of the first. */
  private lookups(): MacroLookup[] {
    const tested = unique(this.file.scan.directives.flatMap((each) => ("test" in each ? wordsIn(each.test) : [])));
    const all = this.targets.map(macrosOfTarget);
    const [main, ...others] = groupBy(all, (macros) => JSON.stringify(tested.map((name) => macros.get(name)))).values();
    const ofOther = others.map(
      ([macros]): MacroLookup =>
        (name) =>
          macros?.get(name) ?? (main?.[0]?.has(name) ? undefined : this.parsedWith.get(name)),
    );
    return [(name): Macro | undefined => this.parsedWith.get(name), ...ofOther];
  }

  private isForDocumentation(name: string): boolean {
    if (replacementsOf(this.program, name).length > 0) return false;
    const { words } = this.program.targets;
    return looksLikeDocumentationMacro(name) || (words.isDocumented(name) && this.isUnset(name));
  }

  /** Whether every build that compiles the file gives a macro the same meaning, or none. */
  private isFixed(name: string): boolean {
    return remembered(this.fixed, name, () => {
      const all = this.program.targets.of(this.file).map(({ target }) => target);
      if (all.length === 0 || this.isPublic) return false;
      const given = all.map(({ defines }) => defines.filter(({ value }) => nameOfDefine(value) === name));
      if (given.every((defines) => defines.length === 0)) return !this.parsedWith.has(name) && this.isUnset(name);
      const wanted = this.parsedWith.get(name)?.replacement;
      return given.every(
        (defines) =>
          defines.length > 0 &&
          defines.every(({ value, presence }) => presence === "always" && macroOfDefine(value)?.replacement === wanted),
      );
    });
  }

  /** Nothing outside this file may define it. Code that uses it as a value must get it from some header. */
  private isUnset(name: string): boolean {
    const { program, file } = this;
    if (mayBeSetOutside(name) || program.targets.words.has(name)) return false;
    const own = file.scan.directives.filter((each) => each.kind === "define" && each.macro.name === name);
    if (replacementsOf(program, name).length > own.length) return false;
    return own.length > 0 || !file.facts.packed.strings.includes(name);
  }
}
