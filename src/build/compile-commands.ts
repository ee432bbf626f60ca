import { posix } from "node:path";
import { groupBy, unique } from "../core/collections.js";
import { causeOf } from "../core/errors.js";
import { type Build, NO_BUILD } from "./build.js";
import { settingsOf } from "./compiler-flags.js";
import { type FileTree, folderOf } from "./file-tree.js";
import { quotedWordsOf, unquoted } from "./shell-words.js";
import type { Item, Target } from "./target.js";

const DATABASE = "compile_commands.json";
const CMAKE_OBJECT = /(?:^|\/)CMakeFiles\/([^/]+)\.dir\//;

/** Its `directory` and `file` are absolute, with forward slashes. */
interface Command {
  directory: string;
  file: string;
  words: string[];
  output: string;
}

const withSlashes = (path: string): string => path.replaceAll("\\", "/");

/** A drive becomes a folder, so that a database from Windows reads the same on any machine. */
function absolute(directory: string, path: string): string {
  const rooted = withSlashes(path).replace(/^([a-z]):/i, (_, drive: string) => `/${drive.toUpperCase()}:`);
  return posix.resolve("/", directory, rooted);
}

function wordsOf(command: string, directory: string): string[] {
  // On Windows a backslash parts folders, and escapes only a quote.
  const line = /^\/[A-Z]:/.test(directory) ? command.replace(/\\(?!")/g, "/") : command;
  return quotedWordsOf(line).map(unquoted);
}

function commandOf(entry: unknown, index: number, root: string): Command {
  const { directory = ".", file, command, arguments: list, output } = (entry ?? {}) as Record<string, unknown>;
  const lacks = (what: string): Error => new Error(`entry ${index + 1} of the compilation database has no ${what}`);
  if (typeof directory !== "string") throw lacks('"directory"');
  if (typeof file !== "string") throw lacks('"file"');
  const folder = absolute(root, directory);
  const words = Array.isArray(list) ? list.map(String) : typeof command === "string" && wordsOf(command, folder);
  if (!words) throw lacks('"command" or "arguments"');
  const object = words.find((word, at) => words[at - 1] === "-o" || /^[-/]Fo/.test(word));
  return {
    directory: folder,
    file: absolute(folder, file),
    words,
    output: withSlashes(typeof output === "string" ? output : (object ?? "").replace(/^[-/]Fo/, "")),
  };
}

function commandsIn(text: string, root: string): Command[] {
  let entries: unknown;
  try {
    entries = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new Error(`the compilation database is not JSON: ${causeOf(error)}`);
  }
  if (!Array.isArray(entries)) throw new Error("the compilation database is not a list of commands");
  return entries.map((entry, index) => commandOf(entry, index, root));
}

/** Where the repository stood when the database was written, with a final slash: the place that explains most files. */
function prefixOf(commands: readonly Command[], root: string, files: FileTree): string | undefined {
  const prefixes = unique(commands.map(({ file }) => file)).flatMap((file) =>
    [...file.matchAll(/\//g)].flatMap(({ index }) =>
      files.isFile(file.slice(index + 1)) ? [file.slice(0, index + 1)] : [],
    ),
  );
  const here = posix.join(root, "/");
  if (prefixes.includes(here)) return here;
  const votes = [...groupBy(prefixes, (prefix) => prefix)];
  return votes.sort(([left, few], [right, many]) => many.length - few.length || left.length - right.length)[0]?.[0];
}

/** A database records one configuration, and another may differ. */
const byDefault = (value: string): Item => ({ value, presence: "default" });

/**
 * The build that a compilation database records. `root` is the absolute folder of `files`. Throws if the text is no
 * database of theirs.
 */
export function buildFromCompileCommands(text: string, root: string, files: FileTree): Build {
  const here = absolute("/", root);
  const commands = commandsIn(text, here);
  if (!commands[0]) throw new Error("the compilation database is empty");
  const prefix = prefixOf(commands, here, files);
  if (prefix === undefined) {
    throw new Error(`the compilation database names no file of this repository (its first is ${commands[0].file})`);
  }
  const ours = (path: string): string | undefined =>
    `${path}/`.startsWith(prefix) ? path.slice(prefix.length) : undefined;

  const units = commands.flatMap(({ directory, file, words, output }) => {
    const source = ours(file);
    if (source === undefined || !files.isFile(source)) return [];
    // The compiler's and the source's own paths may start as an option of MSVC's does: /Data/main.cpp.
    const flags = words.slice(1).filter((word) => !word.startsWith(prefix) || !files.isFile(word.slice(prefix.length)));
    const settings = settingsOf(flags.map(byDefault), (path) => ours(absolute(directory, path)));
    return [{ source, settings, owner: CMAKE_OBJECT.exec(output)?.[1] }];
  });

  const counts = new Map<string, number>();
  const groups = groupBy(units, ({ owner, settings }) => JSON.stringify([owner, settings]));
  const targets = [...groups.values()].map((group): Target => {
    const { source, settings, owner } = group[0] as (typeof units)[number];
    const name = owner ?? (folderOf(source) || "objects");
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return {
      name: count === 1 ? name : `${name}#${count}`,
      kind: "object",
      presence: "always",
      at: { path: DATABASE, line: 1 },
      // A database says nothing of linking.
      isOpenEnded: true,
      sources: unique(group.map((unit) => unit.source)).map((value) => ({ value, presence: "always" })),
      links: [],
      ...settings,
    };
  });
  return { ...structuredClone(NO_BUILD), roots: [{ system: "compilation database", path: DATABASE }], targets };
}
