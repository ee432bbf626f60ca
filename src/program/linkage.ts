import { remembered } from "../core/collections.js";
import { areExclusive } from "../syntax/conditionals.js";
import type { Include, SourceFile } from "./files/source-file.js";
import type { Entry, VariableSymbol } from "./names/symbols.js";
import type { Program } from "./program.js";

/** Which definitions end up in one program, and in what order within one translation unit. */
export class Linkage {
  private readonly offsets = new Map<SourceFile, Map<SourceFile, number[]>>();
  private mainFiles: Set<SourceFile> | undefined;

  constructor(private readonly program: Program) {}

  definesMain(file: SourceFile): boolean {
    this.mainFiles ??= new Set((this.program.scopes.global.entries.get("main") ?? []).map((entry) => entry.file));
    return this.mainFiles.has(file);
  }

  /** Two files that each have a `main` are never linked together. */
  mayLinkTogether(first: SourceFile, second: SourceFile): boolean {
    return first === second || !this.definesMain(first) || !this.definesMain(second);
  }

  /** Of a symbol's definitions, those that code in `file` may get: its own if it has any, and the default build's. */
  definitionsFor<Definition extends Entry>(definitions: Definition[], file: SourceFile): Definition[] {
    const linked = definitions.filter((definition) => this.mayLinkTogether(definition.file, file));
    if (linked.length < 2) return linked;
    const closure = this.program.includes.closureOf(file);
    const own = linked.filter((definition) => closure.has(definition.file));
    const left = own.length > 0 ? own : linked;
    return left.filter(
      ({ fact }) =>
        fact.condition?.isDefault !== false ||
        !left.some((other) => other.fact.condition?.isDefault && areExclusive(other.fact.condition, fact.condition)),
    );
  }

  /** Whether nothing defines a variable: no declaration that we read, and none that we could not read or match. */
  isSurelyUndefined(variable: VariableSymbol): boolean {
    const { name, parent } = variable;
    const { usage, entities, includes } = this.program;
    if (variable.definitions.length > 0 || variable.notes.some((note) => /^macro:|import|weak/.test(note)))
      return false;
    if (entities.strays(name).length > 0 || usage.unreadFiles(name).length > 0) return false;
    if (parent.kind !== "class") return true;
    // A macro from outside that is given the class may define its members, and one of ours may be there for users to do so.
    const { entry } = parent;
    if (usage.unreadFiles(parent.name).some((file) => includes.surroundingsOf(file).has(entry.file))) return false;
    const definition = new RegExp(String.raw`::\s*${name.replaceAll("$", "\\$")}\s*(;|=[^=]|[({[]|$)`);
    return !includes.files.some(({ scan }) =>
      scan.directives.some((each) => each.kind === "define" && definition.test(each.macro.replacement)),
    );
  }

  /** The translation units that hold a file in the default build, whatever the include paths are. */
  certainUnitsOf(file: SourceFile): SourceFile[] {
    const isCertain = ({ ambiguous, condition }: Include): boolean => !ambiguous && (condition?.isDefault ?? true);
    return this.program.includes.includersOf(file, isCertain).filter(({ isUnit }) => isUnit);
  }

  /** Whether `first` comes before `second` in the translation unit of `root`. Undefined unless both are in it. */
  precedes(first: Entry, second: Entry, root: SourceFile): boolean | undefined {
    const offsets = this.includeOffsets(root);
    const [left, right] = [first, second].map(({ file, fact }) => {
      const way = offsets.get(file);
      return way && [...way, fact.start, file.facts.declarations.indexOf(fact)];
    });
    if (!left || !right) return undefined;
    const index = left.findIndex((offset, level) => offset !== right[level]);
    return index >= 0 && (left[index] ?? 0) < (right[index] ?? 0);
  }

  /** For each file of a unit, the offsets of the `#include` lines by which it is first reached. */
  private includeOffsets(root: SourceFile): Map<SourceFile, number[]> {
    return remembered(this.offsets, root, () => {
      const offsets = new Map<SourceFile, number[]>();
      const pending: [SourceFile, number[]][] = [[root, []]];
      for (let next; (next = pending.pop());) {
        const [file, way] = next;
        if (offsets.has(file)) continue;
        offsets.set(file, way);
        for (const { to, offset } of file.includes.toReversed()) pending.push([to, [...way, offset]]);
      }
      return offsets;
    });
  }
}
