import type { Layout } from "../../../frontend/facts/code.js";
import { localsIn } from "../../../frontend/facts/expression-shapes.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import type { Location, SourceFile } from "../../../model/files/source-file.js";
import { variableDeclarationsIn } from "../../../model/names/static-variables.js";
import { isEmitted } from "../../../model/odr/emission.js";
import { firstEmittedUse } from "../../../model/odr/variable-uses.js";
import type { Program } from "../../../model/program.js";
import type { Namespace } from "../../../model/symbols/namespace.js";
import { enclosingNamespace, type Entry } from "../../../model/symbols/symbols.js";
import type { Type } from "../../../model/symbols/type.js";

/** An `extern` declaration of a variable that does not define it, at namespace scope or in a block. */
export interface Extern {
  name: string;
  scope: Namespace;
  /** The declaration, or the function around it. */
  entry: Entry;
  layout: Layout;
  location: Location;
  isC: boolean;
  type: () => Type;
  /** A use that reaches the linker. */
  use: () => { at: Location; routine: Routine } | undefined;
}

function atNamespaceScope(program: Program, file: SourceFile): Extern[] {
  return variableDeclarationsIn(program, file).flatMap((declaration) => {
    const { symbol, fact, location } = declaration;
    if (!declaration.has("extern") || declaration.isDefinition || symbol.parent.kind !== "namespace") return [];
    if (symbol.isInternal || fact.templates) return [];
    return {
      name: symbol.name,
      scope: symbol.parent,
      entry: declaration,
      layout: fact,
      location,
      isC: declaration.has('extern "C"'),
      type: () => program.types.ofDeclaration(declaration),
      use: () => firstEmittedUse(program, symbol, declaration.file),
    };
  });
}

function inBlocksOf(program: Program, entry: Entry): Extern[] {
  const definition = program.entities.functionOf(entry);
  const block = definition?.body?.block;
  if (!definition || !block) return [];
  const routine = program.routines.ofFunction(definition);
  return localsIn(block)
    .filter(({ specifiers }) => specifiers.includes("extern"))
    .map((variable) => ({
      name: variable.name,
      scope: enclosingNamespace(definition.symbol.parent),
      entry,
      layout: variable,
      location: entry.file.at(variable.nameSpan),
      isC: definition.has('extern "C"'),
      type: () => program.types.resolve(variable.type, { ...routine.head.site, offset: variable.end }),
      use: () => {
        const node = nodesOf(block, "name").find((name) => {
          const named = routine.variableNamedBy(name);
          return named?.kind === "local" && named.variable === variable;
        });
        return node && isEmitted(program, routine) ? { at: entry.file.at(node), routine } : undefined;
      },
    }));
}

export function externsIn(program: Program, file: SourceFile): Extern[] {
  // Bodies are packed with their specifiers, so few files need unpacking.
  const entries = file.facts.packed.strings.includes("extern") ? program.scopes.entriesOf(file) : [];
  return [...atNamespaceScope(program, file), ...entries.flatMap((entry) => inBlocksOf(program, entry))];
}
