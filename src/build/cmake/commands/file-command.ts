import { posix } from "node:path";
import type { Evaluation } from "../evaluation.js";
import { patternOfGlob } from "../language/patterns.js";
import type { Argument } from "../values/alternatives.js";
import { and } from "../values/guard.js";
import { elementOf, isUnknown, type Value, valueOf } from "../values/guarded-list.js";
import { absolutePath, relativePath, REPOSITORY, repositoryPath, virtualPath } from "../virtual-paths.js";
import { type Commands, each, listOf, onFirst, onWords, sectionsOf, withModes, wordAfter } from "./command-forms.js";

const WILDCARD = /[*?[]/;

/** The absolute paths that a glob matches, in order. A recursive one matches its last part at any depth. */
export function globbed(cmake: Evaluation, glob: string, isRecursive: boolean, listsFolders: boolean): string[] {
  const path = repositoryPath(glob);
  if (path === undefined) return [];
  const parts = path.split("/");
  const wild = parts.findIndex((part) => WILDCARD.test(part));
  const fixed = parts.slice(0, wild).join("/");
  const wanted = parts.slice(wild);
  const verdicts = wanted.map(() => new Map<string, boolean>());
  const matches = (name: string, index: number): boolean => {
    const part = wanted[index] ?? "";
    const suffix = part.replace(/^\*+/, "");
    if (!WILDCARD.test(suffix)) return suffix === part ? name === part : name.endsWith(suffix);
    const verdict = verdicts[index]?.get(name) ?? cmake.patterns.test(`^${patternOfGlob(part)}$`, name);
    verdicts[index]?.set(name, verdict);
    return verdict;
  };
  const files = cmake.reading.files.filesUnder(fixed);
  cmake.spend(files.length / 4);
  const last = wanted.length - 1;
  const found = new Set<string>();
  for (const file of files) {
    const names = file.slice(fixed ? fixed.length + 1 : 0).split("/");
    if (names.length <= last || !names.slice(0, last).every(matches)) continue;
    for (let index = last; index < (isRecursive ? names.length : wanted.length); index++) {
      const isFolder = index < names.length - 1;
      if (isFolder && !listsFolders) continue;
      if (!(isFolder && isRecursive) && !matches(names[index] ?? "", last)) continue;
      found.add(virtualPath(posix.join(fixed, ...names.slice(0, index + 1))));
    }
  }
  return [...found].sort();
}

function glob(cmake: Evaluation, output: string, args: Argument[], mode: string): void {
  const sections = sectionsOf(cmake, listOf(args), {
    flags: ["CONFIGURE_DEPENDS", "FOLLOW_SYMLINKS"],
    singles: ["RELATIVE", "LIST_DIRECTORIES"],
  });
  const isRecursive = mode === "GLOB_RECURSE";
  const folders = cmake.likeliest(sections.of("LIST_DIRECTORIES"));
  const listsFolders = folders ? /^(true|on|1|yes)$/i.test(folders) : !isRecursive;
  const base = sections.has("RELATIVE") ? cmake.sourcePath(cmake.likeliest(sections.of("RELATIVE"))) : undefined;
  const found = sections.of("").flatMap(({ text, guard }): Value => {
    const pattern = cmake.sourcePath(text);
    if (isUnknown(pattern) || !pattern.startsWith(REPOSITORY)) {
      return valueOf(cmake.configurations.unknown(), and(guard, cmake.configurations.perhaps(pattern)));
    }
    const paths = globbed(cmake, pattern, isRecursive, listsFolders);
    cmake.spend(paths.length);
    return paths.map((path) => elementOf(base ? relativePath(base, path) : path, guard));
  });
  cmake.variables.set(output, found.length > 0 ? found : valueOf(""));
}

/** A longer file is data, which no build file takes apart to find its sources. */
const LONGEST_READ = 500_000;

function readable(cmake: Evaluation, path: string): string | undefined {
  const text = cmake.textOf(cmake.sourcePath(path));
  return text !== undefined && text.length <= LONGEST_READ ? text : undefined;
}

function read(cmake: Evaluation, [path = "", output, ...options]: string[]): void {
  const text = options.includes("HEX") ? undefined : readable(cmake, path);
  const offset = Number(wordAfter(options, "OFFSET") ?? 0);
  const part = text?.slice(offset, offset + Number(wordAfter(options, "LIMIT") ?? Infinity));
  cmake.variables.setText(output, part ?? cmake.configurations.unknown());
}

function strings(cmake: Evaluation, [path = "", output = "", ...options]: string[]): void {
  const text = readable(cmake, path);
  if (text === undefined) return cmake.variables.setUnknown(output);
  const pattern = wordAfter(options, "REGEX");
  const lines = text
    .split("\n")
    .filter((line) => line !== "" && (pattern === undefined || cmake.patterns.test(pattern, line)))
    .slice(0, Number(wordAfter(options, "LIMIT_COUNT") ?? Infinity));
  cmake.variables.set(
    output,
    lines.map((line) => elementOf(line.replaceAll(";", "\\;"))),
  );
}

/** Nothing is written: the text is kept, in case the build reads or includes it. */
function write(cmake: Evaluation, path: string, args: Argument[], mode: string): void {
  const absolute = cmake.sourcePath(path);
  if (cmake.isFile(absolute)) return;
  const before = mode === "APPEND" ? (cmake.outputs.get(absolute)?.text ?? "") : "";
  const text = before + args.map(({ value }) => cmake.likeliest(value)).join("");
  const isKept = text.length <= LONGEST_READ;
  cmake.outputs.set(absolute, { inputs: [], isKnown: isKept && !/\S/.test(text), text: isKept ? text : undefined });
}

function copy(cmake: Evaluation, words: string[]): void {
  const destination = cmake.binaryPath(wordAfter(words, "DESTINATION") ?? "");
  for (const path of words.slice(0, words.indexOf("DESTINATION")).map((word) => cmake.sourcePath(word))) {
    if (!cmake.isFile(path)) continue;
    cmake.outputs.set(absolutePath(destination, posix.basename(path)), { inputs: [path], isKnown: true });
  }
}

const fileCommand = withModes({
  ...each("GLOB GLOB_RECURSE", onFirst(glob)),
  READ: onWords(read),
  STRINGS: onWords(strings),
  ...each("WRITE APPEND TOUCH", onFirst(write)),
  COPY: onWords(copy),
  COPY_FILE: onWords((cmake, [from = "", to = ""]) => {
    cmake.outputs.set(cmake.binaryPath(to), { inputs: [cmake.sourcePath(from)], isKnown: true });
  }),
  ...each(
    "GENERATE CONFIGURE",
    onWords((cmake, words) => {
      const input = wordAfter(words, "INPUT");
      const inputs = input === undefined ? [] : [cmake.sourcePath(input)];
      cmake.outputs.set(cmake.binaryPath(wordAfter(words, "OUTPUT") ?? ""), { inputs, isKnown: inputs.length > 0 });
    }),
  ),
  RELATIVE_PATH: onWords(({ variables }, [output, from = "", to = ""]) =>
    isUnknown(from + to) ? variables.setUnknown(output) : variables.setText(output, relativePath(from, to)),
  ),
  REAL_PATH: onWords((cmake, [path = "", output, ...options]) => {
    cmake.variables.setText(output, absolutePath(cmake.sourcePath(wordAfter(options, "BASE_DIRECTORY") ?? ""), path));
  }),
  ...each(
    "TO_CMAKE_PATH TO_NATIVE_PATH",
    onWords(({ variables }, [path = "", output]) => variables.setText(output, path.replaceAll("\\", "/"))),
  ),
  ...each(
    "MD5 SHA1 SHA224 SHA256 SHA384 SHA512 SIZE TIMESTAMP READ_SYMLINK",
    onWords(({ variables }, [, output]) => variables.setUnknown(output)),
  ),
  DOWNLOAD: onWords(({ variables }, words) => variables.setUnknown(wordAfter(words, "STATUS"))),
});

export const FILE_COMMANDS: Commands = {
  file: fileCommand,
  aux_source_directory: onWords((cmake, [folder = "", output = ""]) => {
    const sources = globbed(cmake, `${cmake.sourcePath(folder)}/*`, false, false)
      .filter((path) => /\.(c|C|c\+\+|cc|cpp|cxx|cu|mpp|m|M|mm|ixx|cppm)$/.test(path))
      .map((path) => elementOf(`${folder}/${posix.basename(path)}`));
    cmake.variables.append(output, isUnknown(folder) ? valueOf(cmake.configurations.unknown()) : sources);
  }),
};
