import { groupBy } from "../../../core/collections.js";
import { isAtLeast } from "../../../core/standard.js";
import { contains } from "../../../frontend/facts/walk.js";
import type { Location, SourceFile } from "../../../model/files/source-file.js";
import { replacementsOf } from "../../../model/files/macro-texts.js";
import type { Program } from "../../../model/program.js";
import { guardsOwnDefinition } from "../../../frontend/syntax/directive.js";
import type { Rewrite, Rule } from "../../rule.js";
import { allOrNothing, lineFrom, replace } from "../../support/editing.js";
import { MacroUses } from "./macro-uses.js";
import { code } from "../../support/wording.js";
import { mayBeVersionMacro } from "../../../model/guesses/outside-names.js";

interface Constant {
  name: string;
  value: string;
  isString: boolean;
  at: Location;
}

export const macroConstant: Rule = {
  id: "macro-constant",
  family: "advice",
  severity: "note",
  summary: "A `#define` names a literal that the preprocessor never needs.",

  *checkAll(program) {
    const candidates = program.files.flatMap((file) => literalsIn(program, file));
    const uses = new MacroUses(program, new Set(candidates.map(({ name }) => name)));
    const constants = candidates.filter(({ name, isString }) => {
      const users = uses.filesNaming(name);
      // A macro that no code names is there for a header or a tool from outside.
      if (users.length === 0 || !users.every((file) => program.includes.isCpp(file))) return false;
      return !uses.needsPreprocessor(name, isString);
    });
    for (const [file, group] of groupBy(constants, ({ at }) => at.file)) {
      for (const { name, at } of group) {
        yield {
          at,
          message: `The macro ${code(name)} is a plain constant`,
          consequence:
            "It ignores scopes, so it replaces every later use of that name, and a debugger does not know it.",
          symbols: [name],
          cause: file,
          trace: [{ at, note: `no ${code("#if")} tests ${code(name)}` }],
          rewrite: () => asConstants(program, group),
        };
      }
    }
  },
};

const LITERAL = /^(?:[-+]?\.?\d(?:[\w.']|(?<=[eE])[-+])*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)+'|true|false)$/;
const isLiteral = (text: string): boolean => LITERAL.test(text) && !/^[\d]+\.\d+\./.test(text);

/** The macros that are defined once as a literal, whatever the configuration, in a file that C does not read. */
function literalsIn(program: Program, file: SourceFile): Constant[] {
  const { directives, words } = file.scan;
  const found: Constant[] = [];
  const [opening, second] = directives.filter(({ kind }) => kind !== "other");
  let depth = opening && guardsOwnDefinition(opening, second) ? -1 : 0;
  for (const directive of directives) {
    if (directive.kind === "if") depth++;
    else if (directive.kind === "endif") depth--;
    if (directive.kind !== "define" || depth > 0 || directive.macro.parameters) continue;
    const { name, replacement } = directive.macro;
    const value = replacement.replace(/^\(\s*(.*?)\s*\)$/, "$1");
    if (!isLiteral(value) || name.startsWith("_") || replacementsOf(program, name).length !== 1) continue;
    if (file.kind !== "source" && mayBeVersionMacro(name)) continue;
    // A header from outside that comes later may test it.
    const mayConfigure = directives.some(
      ({ kind, offset }) =>
        kind === "include" && offset > directive.offset && !file.includes.some((each) => each.offset === offset),
    );
    if (!mayConfigure)
      found.push({ name, value, isString: value.startsWith('"'), at: lineFrom(file, directive.offset) });
  }
  const mayBeC = (): boolean =>
    file.kind !== "source" &&
    (words.includes("__cplusplus") || program.includes.includersOf(file).some(({ kind }) => kind === "foreign"));
  return found.length > 0 && mayBeC() ? [] : found;
}

function asConstants({ scopes }: Program, constants: Constant[]): Rewrite | undefined {
  if (constants.some(({ at }) => !isAtLeast(at.file.standard, "c++11"))) return undefined;
  const changes = constants.map(({ name, value, isString, at }) => {
    const { file, start } = at;
    const written = /^#\s*define\s+\w+\s+\(?\s*/.exec(file.textOf(at))?.[0] ?? "";
    const rest = file.textOf(at).slice(written.length);
    // Inside a namespace, a class or a function, a variable would not be seen where the macro is.
    const isNested =
      !scopes.isRead(file) || file.facts.declarations.some((fact) => contains(fact, { start, end: start }));
    if (isNested || !written || !rest.startsWith(value)) return undefined;
    const end = start + written.length + value.length + (/^\s*\)/.exec(rest.slice(value.length))?.[0].length ?? 0);
    const shared = file.kind !== "source" && isAtLeast(file.standard, "c++17") ? "inline " : "";
    return replace(
      file.at({ start, end }),
      `${shared}constexpr ${isString ? `char ${name}[]` : `auto ${name}`} = ${value};`,
    );
  });
  return allOrNothing(`Use ${code("constexpr")} in place of ${code("#define")}`, changes);
}
