import { nodesOf } from "../../../frontend/facts/walk.js";
import type { Extern } from "./externs.js";
import type { VariableDeclaration } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import type { Local } from "../../../model/evaluate/event.js";
import { withAuto } from "../../../model/types/resolver.js";
import { isConst, isScalar } from "../../../model/symbols/type.js";
import type { Rewrite } from "../../rule.js";
import { indentationAt, insert, remove, replace, startOfLine } from "../../support/editing.js";
import { leaveUnnamedNamespace, replaceStatic } from "../../support/specifiers.js";
import { code } from "../../support/wording.js";

/** Gives a `static` or `const` definition external linkage. */
export function exportDefinition(
  program: Program,
  extern: Extern,
  definition: VariableDeclaration,
): Rewrite | undefined {
  const { file, fact, symbol } = definition;
  const needsExtern = isConst(program.types.ofDeclaration(definition));
  const hasRival = program.entities
    .named(symbol.parent, symbol.name)
    .some((other) => other !== symbol && other.definitions.length > 0);
  if (!file.isUnit || hasRival || fact.sharesDeclaration || needsExtern !== isConst(extern.type())) return undefined;
  const change =
    needsExtern && !definition.initializer ? undefined : replaceStatic(definition, needsExtern ? "extern" : "");
  const around = leaveUnnamedNamespace(program, [definition]);
  return (
    change &&
    around && {
      safety: around.length > 0 ? "unsafe" : "safe",
      title: `Give ${code(symbol.name)} external linkage`,
      changes: [change, ...around].filter(({ start, end, text }) => start < end || text !== ""),
    }
  );
}

/** Writes the definition's type into the declaration, if its file has all the words for it. */
export function adoptType(
  { layout, location, name }: Extern,
  { file, fact }: VariableDeclaration,
): Rewrite | undefined {
  if (layout.inMacro ?? layout.sharesDeclaration ?? fact.inMacro ?? fact.sharesDeclaration) return undefined;
  const before = file.text
    .slice(fact.start, fact.nameSpan.start)
    .replace(/\b(extern|inline|constinit)\s+/g, "")
    .replace(/\bconstexpr\b/, "const");
  const after = file.text.slice(fact.nameSpan.end, fact.declaratorSpan.end);
  const isBuiltin = /^(const|volatile|signed|unsigned|bool|char|short|int|long|float|double|void)$/;
  const words = (before + after).match(/\b[A-Za-z_]\w*/g) ?? [];
  const isSpellable = words.every((word) => isBuiltin.test(word) || location.file.scan.words.includes(word));
  const keyword = /^extern\s+/.exec(location.file.textOf(layout))?.[0];
  if (!keyword || !isSpellable || withAuto(fact.type) || before.includes("{")) return undefined;
  const span = { start: layout.start + keyword.length, end: layout.declaratorSpan.end };
  return {
    safety: "unsafe",
    title: `Declare ${code(name)} with the type of its definition`,
    changes: [replace(location.file.at(span), before + name + after)],
  };
}

/** Moves a local's definition in front of its function. A value that only the function knows is assigned there. */
export function hoistLocal(program: Program, extern: Extern, local: Local): Rewrite | undefined {
  const { variable, owner, type, name } = local;
  const holder = owner.head.definition;
  if (!variable || holder?.scope !== extern.scope || !owner.file.isUnit || holder.inUnnamedNamespace) return undefined;
  if (variable.inMacro ?? variable.sharesDeclaration ?? holder.fact.templates ?? holder.fact.inMacro) return undefined;
  const { file } = owner;
  const { initializer } = variable;
  const isStatement =
    holder.body?.block.kind === "block" && holder.body.block.body.some(({ start }) => start === variable.start);
  if (!isStatement || withAuto(variable.type) || isConst(type) !== isConst(extern.type())) return undefined;
  const args = initializer?.args ?? [];
  const isFixed = nodesOf(args, "name").length === 0;
  const isAssignable = isScalar(type) || program.initialization.destructionOf(type) !== "unknown";
  const canAssign = initializer?.style === "equals" && isAssignable && !isConst(type) && type.kind !== "class";
  if (!isFixed && !canAssign) return undefined;
  const moved = isFixed ? file.textOf(variable) : `${file.text.slice(variable.start, variable.declaratorSpan.end)};`;
  const definition = `${isConst(type) ? "extern " : ""}${moved.replace(/\bstatic\s+/, "")}`;
  const { start } = holder.fact;
  return {
    safety: "unsafe",
    title: `Define ${code(name)} at namespace scope`,
    changes: [
      insert(file, startOfLine(file, start), `${indentationAt(file, start)}${definition}\n\n`),
      isFixed
        ? remove(file.at(variable))
        : replace(file.at({ start: variable.start, end: variable.declaratorSpan.end }), name),
    ],
  };
}
