import { posix } from "node:path";
import { only } from "../../core/collections.js";
import type { SourceFile } from "../../model/files/source-file.js";
import { qualifiedName, type Scope } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import type { Change } from "../rule.js";
import { endOfLine, insert } from "./editing.js";
import { isClientPath } from "../../model/guesses/file-roles.js";

const stemOf = ({ path }: SourceFile): string => posix.parse(path).name;

/** The unit that can hold a definition for all who include a header: its namesake, or one that they all link with. */
export function unitToDefineIn(program: Program, header: SourceFile): SourceFile | undefined {
  const { linkage } = program;
  const units = linkage.certainUnitsOf(header);
  const servesAll = (unit: SourceFile): boolean => units.every((other) => linkage.programs.linkTogether(unit, other));
  const shared = units.filter((unit) => !linkage.definesMain(unit) && !isClientPath(unit.path));
  return only(shared.filter((unit) => stemOf(unit) === stemOf(header))) ?? [...shared, ...units].find(servesAll);
}

/** After the last `#include`, so before the file's own statics, unless that line is in an `#if` or a namespace. */
function belowIncludes(unit: SourceFile): number {
  let [depth, offset] = [0, unit.text.length];
  for (const directive of unit.scan.directives) {
    if (directive.kind === "if") depth++;
    else if (directive.kind === "endif") depth--;
    else if (directive.kind === "include") {
      const isNested = depth > 0 || unit.facts.nestedIncludes.some((nested) => nested.offset === directive.offset);
      offset = isNested ? unit.text.length : endOfLine(unit, directive.offset);
    }
  }
  return offset;
}

/** Adds a definition to a unit, inside the namespaces that it belongs to. */
export function addDefinition(unit: SourceFile, scope: Scope, text: string): Change {
  const namespaces = qualifiedName(scope).split("::").filter(Boolean);
  const lines = [...namespaces.map((name) => `namespace ${name} {`), text, ...namespaces.map(() => "}")];
  const offset = belowIncludes(unit);
  return insert(unit, offset, `${unit.text[offset - 1] === "\n" ? "" : "\n"}\n${lines.join("\n")}\n`);
}
