import { posix } from "node:path";
import type { Item } from "../../target.js";
import type { Evaluation } from "../evaluation.js";
import { whereTrue } from "../values/alternatives.js";
import { type Guard, not, or } from "../values/guard.js";
import { isUnknown } from "../values/guarded-list.js";
import { repositoryPath } from "../virtual-paths.js";
import { onWords } from "./command-forms.js";

const HEADER = /\.(h|hh|hpp|hxx|inc|inl)$/i;
const DEFINITION = /^[ \t]*#[ \t]*(cmakedefine01|cmakedefine|define)[ \t]+(\w+)(?![\w(])(.*)$/gm;

/** A template's text with its variables as they are by default. */
export function filledIn(cmake: Evaluation, template: string, isAtOnly: boolean): string {
  let length = template.length;
  return template.replace(/@([\w./+-]+)@|\$\{([\w./+-]+)\}/g, (whole, atName?: string, name?: string) => {
    if (isAtOnly && name) return whole;
    const text = cmake.likeliest(cmake.variables.get(atName ?? name ?? ""));
    cmake.checkLength((length += text.length));
    return text;
  });
}

/** The macros that depend on the configuration. One with an unknown value is only perhaps defined. */
function definesOf(cmake: Evaluation, template: string, isAtOnly: boolean): Item[] {
  const { configurations, variables } = cmake;
  const defines: Item[] = [];
  const add = (value: string, guard?: Guard): void => {
    const truth = guard ? configurations.judge(guard) : "always";
    if (truth === "never") return;
    if (!isUnknown(value)) defines.push({ value, presence: truth });
    else
      defines.push({ value: value.slice(0, value.indexOf("=")), presence: truth === "optional" ? truth : "perhaps" });
  };
  for (const [, directive, name = "", rest = ""] of template.matchAll(DEFINITION)) {
    cmake.spend(2);
    const text = filledIn(cmake, rest, isAtOnly).trim();
    const isOn = or(whereTrue(configurations, variables.get(name)), variables.whereGiven(name));
    if (directive === "cmakedefine01") {
      add(`${name}=1`, isOn);
      add(`${name}=0`, not(isOn));
    } else if (directive === "cmakedefine") add(text ? `${name}=${text}` : name, isOn);
    else if (text !== rest.trim()) add(text ? `${name}=${text}` : name);
  }
  return defines;
}

export const configureFile = onWords((cmake, [from = "", to = "", ...options]) => {
  const input = cmake.sourcePath(from);
  const isIntoFolder = cmake.isFolder(cmake.binaryPath(to)) || cmake.binaryPath(to) === cmake.directory.binary;
  const output = cmake.binaryPath(isIntoFolder || to.endsWith("/") ? `${to}/${posix.basename(input)}` : to);
  const template = repositoryPath(input);
  if (template === undefined || !cmake.isFile(input)) {
    cmake.outputs.set(output, cmake.outputs.get(input) ?? { inputs: [], isKnown: false });
    return;
  }
  if (cmake.outputs.has(output) && cmake.configurations.path.truth === "optional") return;
  cmake.outputs.set(output, { inputs: [input], isKnown: true });
  if (!HEADER.test(output) || isUnknown(posix.basename(output))) return;
  const text = options.includes("COPYONLY") ? "" : (cmake.textOf(input) ?? "");
  const defines = definesOf(cmake, text, options.includes("@ONLY"));
  cmake.configuredFiles.push({ template, name: posix.basename(output), defines });
});
