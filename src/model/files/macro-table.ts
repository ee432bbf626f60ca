import { append, compareText, copyWith, only, remembered } from "../../core/collections.js";
import { DirectiveState } from "../../frontend/syntax/conditionals.js";
import type { Macro } from "../../frontend/syntax/directive.js";
import { LIMITS } from "../../frontend/syntax/source-limits.js";
import { isSurelyMacro, isTestFrameworkHeader } from "../../frontend/syntax/conventions.js";
import type { IncludeGraph } from "./include-graph.js";
import { nearest } from "./include-resolver.js";
import type { SourceFile } from "./source-file.js";

export interface OutsideMacros {
  /** From the config file. They win over the repository's own. */
  configured: ReadonlyMap<string, Macro>;
  /** Used where the repository has no definition. */
  known: ReadonlyMap<string, Macro>;
}

const NO_MACROS: ReadonlyMap<string, Macro | undefined> = new Map();

/** Decides which definition each file sees of each macro. */
export class MacroTable {
  private readonly definers = new Map<string, SourceFile[]>();
  /** Macro names by each beginning that `##` could complete. */
  private readonly byBeginning = new Map<string, string[]>();
  private readonly exported = new Map<SourceFile, ReadonlyMap<string, Macro | undefined>>();
  private readonly references = new Map<Macro, string[]>();
  private readonly names: ReadonlySet<string>;
  private depth = 0;

  constructor(
    private readonly graph: IncludeGraph,
    private readonly outside: OutsideMacros,
  ) {
    for (const file of graph.files) {
      if (!file.isIncluded && file.kind !== "header") continue;
      if (isTestFrameworkHeader(file.path)) continue;
      for (const directive of file.scan.directives) {
        if (directive.kind !== "define") continue;
        if (this.definers.get(directive.macro.name)?.at(-1) !== file) append(this.definers, directive.macro.name, file);
      }
    }
    this.names = new Set([...this.definers.keys(), ...outside.known.keys(), ...outside.configured.keys()]);
    for (const name of this.definers.keys()) {
      for (const { index } of name.matchAll(/(?<=.)(?:(?<=_)|(?=_)|(?<=\D)(?=\d))(?=.)/g)) {
        append(this.byBeginning, name.slice(0, index), name);
      }
    }
  }

  /** The macros from outside the file that its parse can reach, sorted by name. */
  macrosFor(file: SourceFile): Macro[] {
    this.exportsOf(file);
    const names = new Set(file.scan.words.filter((word) => this.names.has(word)));
    const follow = (macro: Macro): void => this.referencesOf(macro).forEach((name) => names.add(name));
    for (const directive of file.scan.directives) if (directive.kind === "define") follow(directive.macro);
    const macros: Macro[] = [];
    for (const name of names) {
      const macro = this.lookup(file, name);
      if (!macro) continue;
      macros.push(macro);
      follow(macro);
    }
    return macros.sort((left, right) => compareText(left.name, right.name));
  }

  private referencesOf(macro: Macro): string[] {
    return remembered(this.references, macro, () =>
      [...macro.replacement.matchAll(/([A-Za-z_]\w*)(\s*(?:##|,))?/g)].flatMap(([, word = "", mayBePasted]) => {
        if (macro.parameters?.includes(word)) return [];
        const completions = mayBePasted ? (this.byBeginning.get(word) ?? []) : [];
        return this.names.has(word) ? [word, ...completions] : completions;
      }),
    );
  }

  private lookup(file: SourceFile, name: string): Macro | undefined {
    const configured = this.outside.configured.get(name);
    if (configured) return configured;
    const known = this.outside.known.get(name);
    const others = this.definers.get(name)?.filter((definer) => definer !== file) ?? [];
    if (others.length === 0) return known;
    const closure = this.graph.closureOf(file);
    const included = this.bestOf(
      file,
      name,
      others.filter((definer) => closure.has(definer)),
    );
    if (included) return included.dormant && known ? known : included;
    // A precompiled header or the includer may supply it. Only an unmistakable macro name is taken on trust.
    if (known || !isSurelyMacro(name) || this.definers.get(name)?.includes(file)) return known;
    const assumed = this.bestOf(
      file,
      name,
      others.filter((definer) => definer.kind === "header"),
    );
    return assumed && copyWith(assumed, { dormant: true });
  }

  private bestOf(file: SourceFile, name: string, definers: SourceFile[]): Macro | undefined {
    const sole = only(definers);
    if (sole) return this.exportsOf(sole).get(name);
    const offers = definers.flatMap((definer) => {
      const macro = this.exportsOf(definer).get(name);
      return macro ? [{ macro, path: definer.path }] : [];
    });
    const active = offers.filter(({ macro }) => !macro.dormant);
    return nearest(file.path, active.length > 0 ? active : offers, ({ path }) => path)[0]?.macro;
  }

  /** The macros that a file leaves defined. On the way, its includes learn which `#if` arms they are in. */
  private exportsOf(file: SourceFile): ReadonlyMap<string, Macro | undefined> {
    const finished = this.exported.get(file);
    if (finished || this.depth > LIMITS.nesting) return finished ?? NO_MACROS;
    const state = new DirectiveState((name) => this.lookup(file, name));
    // Headers that include each other see what has been defined so far, as they do in a compiler.
    this.exported.set(file, state.ownMacros);
    this.depth++;
    const { directives } = file.scan;
    directives.forEach((directive, index) => {
      state.apply(directive, directives[index + 1]);
      if (directive.kind !== "include" || (!state.dead && !state.condition)) return;
      const condition = state.dead ? { tests: ["0"], isDefault: false } : state.condition;
      for (const include of file.includes) if (include.offset === directive.offset) include.condition = condition;
    });
    this.depth--;
    return state.ownMacros;
  }
}
