import { posix } from "node:path";
import type { Evaluation } from "../evaluation.js";
import { casesOf } from "../values/alternatives.js";
import { isUnknown } from "../values/guarded-list.js";
import { absolutePath, isAbsolute, relativePath } from "../virtual-paths.js";
import { type Commands, forEach, onWords, wordAfter } from "./command-forms.js";

const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

const parentOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf("/"), Number(path.startsWith("/"))));

function extensionOf(path: string, isLastOnly: boolean): string {
  const name = nameOf(path);
  const dot = isLastOnly ? name.lastIndexOf(".") : name.indexOf(".", 1);
  return dot > 0 ? name.slice(dot) : "";
}

const withoutExtension = (path: string, isLastOnly: boolean): string =>
  path.slice(0, path.length - extensionOf(path, isLastOnly).length);

/** The parts of a path, by the names that `get_filename_component` and `cmake_path(GET)` have for them. */
const PARTS = new Map<string, (path: string, isLastOnly: boolean) => string>([
  ["DIRECTORY", (path) => parentOf(path.replace(/(?<=.)\/$/, ""))],
  ["PATH", (path) => parentOf(path.replace(/(?<=.)\/$/, ""))],
  ["PARENT_PATH", parentOf],
  ["NAME", nameOf],
  ["FILENAME", nameOf],
  ["EXT", (path) => extensionOf(path, false)],
  ["LAST_EXT", (path) => extensionOf(path, true)],
  ["EXTENSION", extensionOf],
  ["NAME_WE", (path) => nameOf(withoutExtension(path, false))],
  ["NAME_WLE", (path) => nameOf(withoutExtension(path, true))],
  ["STEM", (path, isLastOnly) => nameOf(withoutExtension(path, isLastOnly))],
  ["ROOT_NAME", () => ""],
  ["ROOT_DIRECTORY", (path) => (path.startsWith("/") ? "/" : "")],
  ["ROOT_PATH", (path) => (path.startsWith("/") ? "/" : "")],
  ["RELATIVE_PART", (path) => path.replace(/^\/+/, "")],
]);

function partOf(path: string, part: string, isLastOnly: boolean): string | undefined {
  return isUnknown(nameOf(path)) ? undefined : PARTS.get(part)?.(path, isLastOnly);
}

function getFilenameComponent(cmake: Evaluation, [output = "", path = "", part = "", ...options]: string[]): void {
  const base = cmake.sourcePath(wordAfter(options, "BASE_DIR") ?? "");
  const result = part === "ABSOLUTE" || part === "REALPATH" ? absolutePath(base, path) : partOf(path, part, false);
  cmake.variables.setText(output, result ?? cmake.configurations.unknown());
}

const appended = (path: string, next: string): string =>
  isAbsolute(next) || path === "" ? next : `${path.replace(/\/$/, "")}/${next}`;

const PATH_KEYWORDS = ["NORMALIZE", "LAST_ONLY", "OUTPUT_VARIABLE", "BASE_DIRECTORY"];

/** What a mode of `cmake_path` gives, and the variable for it if that is not the usual one. */
function pathResult(cmake: Evaluation, mode: string, path: string, words: string[]): [string | undefined, string?] {
  const inputs = words.filter(
    (word, at) => !PATH_KEYWORDS.includes(word) && !PATH_KEYWORDS.slice(2).includes(words[at - 1] ?? ""),
  );
  const [input = ""] = inputs;
  const isLastOnly = words.includes("LAST_ONLY");
  const base = cmake.sourcePath(wordAfter(words, "BASE_DIRECTORY") ?? "");
  const answer = (isSo: boolean): [string | undefined, string?] => [
    isUnknown(path) ? undefined : isSo ? "ON" : "OFF",
    inputs.at(-1),
  ];
  if (mode.startsWith("HAS_")) return answer(Boolean(partOf(path, mode.slice(4), false)));
  switch (mode) {
    case "GET":
      return [partOf(path, input, isLastOnly), inputs.at(-1)];
    case "SET":
      return [input];
    case "APPEND":
      return [inputs.reduce(appended, path)];
    case "APPEND_STRING":
      return [path + inputs.join("")];
    case "REMOVE_FILENAME":
    case "REPLACE_FILENAME":
      return [path.slice(0, path.lastIndexOf("/") + 1) + input];
    case "REMOVE_EXTENSION":
    case "REPLACE_EXTENSION":
      return [withoutExtension(path, isLastOnly) + input.replace(/^(?=[^.])/, ".")];
    case "NORMAL_PATH":
      return [path && posix.normalize(path)];
    case "ABSOLUTE_PATH":
      return [absolutePath(base, path)];
    case "RELATIVE_PATH":
      return [isUnknown(base + path) ? undefined : relativePath(base, path) || "."];
    case "NATIVE_PATH":
      return [path, input];
    case "IS_ABSOLUTE":
    case "IS_RELATIVE":
      return answer(isAbsolute(path) === (mode === "IS_ABSOLUTE"));
    case "IS_PREFIX":
      return answer(`${posix.normalize(input)}/`.startsWith(posix.normalize(`${path}/`)));
    default:
      return [undefined, inputs.at(-1)];
  }
}

function cmakePath(cmake: Evaluation, [mode = "", name = "", ...words]: string[]): void {
  const { configurations, variables } = cmake;
  if (mode === "CONVERT") return variables.setText(words[1], name);
  forEach(cmake, casesOf(configurations, variables.get(name)), (path) => {
    const [result = configurations.unknown(), output] = pathResult(cmake, mode, path, words);
    const text = words.includes("NORMALIZE") && result ? posix.normalize(result) : result;
    variables.setText(output ?? wordAfter(words, "OUTPUT_VARIABLE") ?? name, text);
  });
}

export const PATH_COMMANDS: Commands = {
  get_filename_component: onWords(getFilenameComponent),
  cmake_path: onWords(cmakePath),
};
