import { posix } from "node:path";
import { certain, isKnown, not, surestOf, type Truth, unknownText, where } from "../conditional-words.js";
import { absolutePathOf, filesLike, fitsWildcard, projectPath } from "../project-paths.js";
import type { BuildReading } from "../reading.js";
import type { BuildLine, Item } from "../target.js";

/** A call of one of qmake's own functions, with its arguments expanded. */
export interface ProCall {
  name: string;
  args: Item[][];
  at: BuildLine;
  /** Of the file that makes the call. */
  folder: string;
  valueOf(variable: string): Item[];
  reading: BuildReading;
}

/** The default is Linux with GCC. */
export const PLATFORM = ["unix", "linux", "posix", "gcc", "linux-g++"];

const textOf = (words: readonly Item[] = []): string => words.map(({ value }) => value).join(" ");

/** A value that a list lacks may still come from qmake's command line. */
export function truthOfAny(list: readonly Item[], matches: (value: string) => boolean): Truth {
  const found = surestOf(list.filter(({ value }) => isKnown(value) && matches(value)))?.presence ?? "optional";
  return found === "optional" && list.some(({ value }) => !isKnown(value)) ? "perhaps" : found;
}

/** Of options that exclude each other, as in `CONFIG(debug, debug|release)`, the last holds. */
function truthOfLast(list: readonly Item[], wanted: string, rivals: ReadonlySet<string>): Truth {
  const last = list.findLast(({ value, presence }) => rivals.has(value) && presence !== "optional");
  if (last?.presence === "perhaps") return "perhaps";
  return last?.value === wanted ? "default" : "optional";
}

export function builtInTest({ name, args, folder, valueOf, reading }: ProCall): Truth {
  const [first = "", second = ""] = args.map(textOf);
  if (/^(message|warning|log|error)$/.test(name)) return "always";
  if (!isKnown(first + second)) return "perhaps";
  switch (name) {
    case "CONFIG":
      if (second) return truthOfLast(valueOf("CONFIG"), first, new Set(second.split("|")));
      return truthOfAny(valueOf("CONFIG"), (value) => value === first);
    case "isEmpty":
      return not(truthOfAny(valueOf(first), () => true));
    case "contains": {
      // Its second argument is a regular expression, of which only plain alternatives are read.
      const choices = new Set(second.split("|"));
      const truth = truthOfAny(valueOf(first), (value) => choices.has(value));
      return truth === "optional" && /[*?[(\\^$]|\.\+/.test(second) ? "perhaps" : truth;
    }
    case "equals":
    case "isEqual":
      return truthOfAny(valueOf(first), (value) => value === second);
    case "exists": {
      const path = projectPath(folder, first);
      return path !== undefined && (reading.files.isFile(path) || reading.files.isFolder(path)) ? "always" : "perhaps";
    }
    default:
      return "perhaps";
  }
}

/** A scope such as `win32`, `linux-*` or a word of `CONFIG`. */
export function truthOfScope(name: string, config: readonly Item[]): Truth {
  if (name === "true" || name === "false") return name === "true" ? "always" : "never";
  if (PLATFORM.some((platform) => fitsWildcard(name, platform))) return "default";
  return truthOfAny(config, (value) => value === name);
}

function filesOf({ args: [patterns = [], isRecursive], folder, reading, at }: ProCall): Item[] {
  return patterns.flatMap(({ value, presence }) => {
    const path = isKnown(value) ? projectPath(folder, value) : undefined;
    if (path === undefined) return [certain(unknownText())];
    const pattern = textOf(isRecursive) === "true" ? posix.join(posix.dirname(path), "**", posix.basename(path)) : path;
    const spelled = (file: string): string =>
      value.startsWith("/") ? absolutePathOf(file) : posix.relative(`/${folder}`, `/${file}`);
    return where(presence, filesLike(pattern, reading, at).map(spelled).map(certain));
  });
}

export function builtInValue(call: ProCall): Item[] {
  const [first = [], second] = call.args;
  const changed = (words: Item[], change: (value: string) => string): Item[] =>
    words.map((word) => (isKnown(word.value) ? { ...word, value: change(word.value) } : word));
  switch (call.name) {
    case "files":
      return filesOf(call);
    case "quote":
    case "list":
    case "shadowed":
    case "clean_path":
    case "shell_path":
    case "shell_quote":
    case "system_path":
    case "qtLibraryTarget":
      return first;
    case "eval":
    case "unique":
    case "sorted":
      return call.valueOf(textOf(first));
    case "basename":
      return changed(call.valueOf(textOf(first)), (path) => posix.basename(path));
    case "dirname":
      return changed(call.valueOf(textOf(first)), (path) => posix.dirname(path));
    case "absolute_path": {
      const base = textOf(second) || absolutePathOf(call.folder);
      call.reading.spend((first.length * base.length) / 10, call.at);
      return changed(first, (path) => (path.startsWith("/") ? path : `${base}/${path}`));
    }
    default:
      return [certain(unknownText())];
  }
}
