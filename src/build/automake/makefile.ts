import { posix } from "node:path";
import { remembered } from "../../core/collections.js";
import { and, certain, combined, counted, isKnown, not, type Truth, unknownText, where } from "../conditional-words.js";
import { folderOf, pathFrom } from "../file-tree.js";
import type { BuildReading } from "../reading.js";
import { quotedWordsOf } from "../shell-words.js";
import type { BuildLine, Item } from "../target.js";
import type { ConfigureScript } from "./configure-script.js";

/** Its value is the text after the equals sign, which make expands only when the variable is used. */
interface Definition extends Item {
  at: BuildLine;
}

const ASSIGNMENT = /^ *([\w@.]+)[ \t]*([+:?]?)=(.*)$/s;
const REFERENCE = /(\$[({][\w@.]+(?::[^(){}=]*=[^(){}]*)?[)}])/;

/** Automake's spelling of a file's name within a variable's. */
export const canonical = (name: string): string => name.replace(/[^\w@]/g, "_");

function* logicalLines(text: string): Generator<{ text: string; line: number }> {
  let pieces: string[] = [];
  for (const [index, physical] of `${text}\n`.split("\n").entries()) {
    // Automake drops these even from the middle of a continued line.
    if (physical.trimStart().startsWith("##")) continue;
    const piece = physical.trimEnd();
    pieces.push(piece.replace(/\\$/, ""));
    if (piece.endsWith("\\")) continue;
    yield { text: pieces.join(" ").replace(/(?<!\\)#.*/s, ""), line: index + 2 - pieces.length };
    pieces = [];
  }
}

/** Replaces each of GNU make's function calls and computed names with unknown text. */
function withoutCalls(text: string): string {
  let depth = 0;
  const pieces = text.split(REFERENCE).flatMap((piece, index) => (index % 2 ? piece : piece.split(/(\$?[({]|[)}])/)));
  const kept = pieces.map((piece) => {
    const isOpening = piece === "$(" || piece === "${" || (depth > 0 && (piece === "(" || piece === "{"));
    if (isOpening) return depth++ === 0 ? unknownText() : "";
    if (depth === 0) return piece;
    if (piece === ")" || piece === "}") depth--;
    return "";
  });
  return kept.join("");
}

/** Applies `$(X:.c=.o)` or `$(X:%.c=lib/%.o)` to one word. */
function substituted(word: string, from: string, to: string): string {
  const [prefix = "", suffix = ""] = from.includes("%") ? from.split("%") : ["", from];
  if (!word.startsWith(prefix) || !word.slice(prefix.length).endsWith(suffix)) return word;
  const stem = word.slice(prefix.length, word.length - suffix.length);
  return from.includes("%") ? to.replace("%", () => stem) : stem + to;
}

/** The variables of one `Makefile.am` and of the fragments that it includes. */
export class Makefile {
  readonly folder: string;
  /** Some of its text could not be read. */
  isPartial = false;
  private readonly definitions = new Map<string, Definition[]>();
  private readonly expanded = new Map<string, Item[]>();
  private readonly folders: ReadonlyMap<string, string>;
  private depth = 0;

  constructor(
    readonly path: string,
    readonly script: ConfigureScript,
    private readonly reading: BuildReading,
  ) {
    this.folder = folderOf(path);
    const toTop = posix.relative(`/${this.folder}`, `/${folderOf(script.path)}`) || ".";
    // As in a build inside the source tree.
    this.folders = new Map(
      ["srcdir", "builddir", "abs_srcdir", "abs_builddir"].flatMap((name) => [
        [name, "."],
        [name.replace(/^(abs_)?/, "$1top_"), toTop],
      ]),
    );
    this.load(path, "always", 0);
  }

  get names(): string[] {
    return [...this.definitions.keys()];
  }

  readonly pathOf = (word: string): string | undefined => pathFrom(this.folder, word);

  placeOf(name: string): BuildLine {
    return this.definitions.get(name)?.[0]?.at ?? { path: this.path, line: 1 };
  }

  /** Nothing if the file does not set the variable. */
  wordsOf(name: string): Item[] | undefined {
    const definitions = this.definitions.get(name);
    if (!definitions) return undefined;
    return remembered(this.expanded, name, () => {
      this.reading.check("depth", ++this.depth, this.placeOf(name));
      // Meanwhile, a variable that names itself is unknown.
      this.expanded.set(name, [certain(unknownText())]);
      let words: Item[] = [];
      for (const { value, presence, at } of definitions) {
        words = counted(words.concat(where(presence, this.expand(value, at))), this.reading, at);
      }
      this.depth--;
      return words;
    });
  }

  /** What the configure script may give a variable. */
  configured(name: string, at: BuildLine): Item[] {
    const words = counted(this.script.values.get(name) ?? [], this.reading, at);
    const top = this.folders.get("top_srcdir") ?? ".";
    return words.map((word) => ({ ...word, value: word.value.replace(/\$\(top_\w+\)/g, () => top) }));
  }

  private load(path: string, outer: Truth, depth: number): void {
    const here = posix.relative(`/${this.folder}`, `/${folderOf(path)}`) || ".";
    const source = this.reading.enter(path) ?? "";
    this.reading.spend(20 + source.length / 20, { path, line: 1 });
    let conditions = 0;
    for (const { text: written, line } of logicalLines(source)) {
      const at = { path, line };
      this.reading.spend(1 + (written.split("%").length * here.length) / 10, at);
      const text = written
        .replace(/%(?:D|reldir)%(\/?)/g, (_, slash: string) => (here === "." && slash ? "" : here + slash))
        .replace(/%(?:C|canon_reldir)%(_?)/g, (_, bar: string) => (here === "." && bar ? "" : canonical(here) + bar));
      // Only the configure script knows which arm is taken.
      const truth = conditions > 0 ? and(outer, "perhaps") : outer;
      const [, name, operator = "", value = ""] = ASSIGNMENT.exec(text) ?? [];
      if (name) this.assign(name, operator, { value, presence: "always", at }, truth);
      else if (/^ *if(n?eq|n?def)?\b/.test(text)) conditions++;
      else if (/^ *endif\b/.test(text)) conditions = Math.max(0, conditions - 1);
      else if (/^include\s/.test(text)) this.include(text.slice("include".length), truth, depth + 1, at);
    }
  }

  private include(text: string, truth: Truth, depth: number, at: BuildLine): void {
    this.reading.check("depth", depth, at);
    const words = this.expand(text, at);
    this.expanded.clear();
    for (const { value } of words) {
      const path = this.pathOf(value);
      if (path !== undefined && this.reading.files.isFile(path)) this.load(path, truth, depth);
      else {
        this.reading.skip(at, `the included file ${value} is not in the repository`);
        this.isPartial = true;
      }
    }
  }

  private assign(name: string, operator: string, definition: Definition, truth: Truth): void {
    const earlier = remembered(this.definitions, name, () => []);
    if (operator === "+") earlier.push(...where(truth, [definition]));
    else if (operator !== "?" || earlier.length === 0) {
      this.reading.spend(earlier.length / 2, definition.at);
      this.definitions.set(name, [...where(not(truth), earlier), ...where(truth, [definition])]);
    }
  }

  private expand(text: string, at: BuildLine): Item[] {
    this.reading.spend(text.length / 20, at);
    const withFolders = text.replace(/@(\w+dir)@/g, (whole, name: string) => this.folders.get(name) ?? whole);
    return quotedWordsOf(withoutCalls(withFolders)).flatMap((word) => {
      const parts = word.split(REFERENCE).filter((part) => part !== "");
      const values = parts.map((part) => (REFERENCE.test(part) ? this.referenced(part) : [certain(part)]));
      const words = combined(values, this.reading, at);
      const [, name] = /^(?:@|\$[({])(\w+)[@)}]$/.exec(word) ?? [];
      return name && !this.definitions.has(name) ? [...this.configured(name, at), ...words] : words;
    });
  }

  private referenced(reference: string): Item[] {
    const [, name = "", from, to = ""] = /^..([^:]+)(?::([^=]*)=(.*))?.$/s.exec(reference) ?? [];
    const words = this.wordsOf(name) ?? [certain(this.folders.get(name) ?? unknownText(name.replace(/\W/g, "?")))];
    if (from === undefined) return words;
    this.reading.spend((words.length * reference.length) / 10, this.placeOf(name));
    return words.map((word) => (isKnown(word.value) ? { ...word, value: substituted(word.value, from, to) } : word));
  }
}
