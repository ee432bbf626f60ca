import { unique } from "../../../core/collections.js";
import { isAtLeast } from "../../../core/standard.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import { variableDeclarationsIn } from "../../../model/names/static-variables.js";
import { effects } from "../../../model/summaries/effects.js";
import { displayName, FunctionDeclaration, type VariableDeclaration } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import { withAuto } from "../../../model/types/resolver.js";
import type { Change, Rewrite } from "../../rule.js";
import { hasDirectives, insert, remove, replace } from "../../support/editing.js";
import { addDefinition, unitToDefineIn } from "../../support/one-definition.js";
import { code } from "../../support/wording.js";

export type Definition = FunctionDeclaration | VariableDeclaration;

/** Every unit that uses something inline must see its definition. */
function isSeenByAllUsers(program: Program, { symbol, file: header }: Definition): boolean {
  const { includes, usage } = program;
  const lacksIt = (file: Definition["file"]): boolean =>
    includes.unitsOf(file).some((unit) => !includes.closureOf(unit).has(header)) &&
    symbol.declarations.some((each) => includes.closureOf(file).has(each.file));
  return usage.routinesMentioning(symbol.name, lacksIt).length === 0;
}

function canBeInline(program: Program, definition: Definition): boolean {
  const mayBeInline = definition instanceof FunctionDeclaration || isAtLeast(definition.file.standard, "c++17");
  return mayBeInline && !definition.fact.inMacro && isSeenByAllUsers(program, definition);
}

/** The declaration that stays in the header, or nothing when it has one already. */
function declarationLeft(definition: VariableDeclaration): string | undefined {
  const { file, fact, symbol } = definition;
  const head = file.textOf({ start: fact.start, end: fact.declaratorSpan.end });
  if (fact.qualifier || symbol.declarations.some((each) => each !== definition && each.file === file)) return undefined;
  return `${definition.has("extern") ? "" : "extern "}${head};`;
}

const staticsTouched = effects<Program>({ select: (event) => event.kind === "access" });

/** In its header a variable is built before the statics of each includer. In one unit, it may be built after them. */
function isNeededAtStartUp(program: Program, variables: VariableDeclaration[], home: SourceFile): boolean {
  const { includes, initialization, routines } = program;
  const dynamic = variables.filter((each) => initialization.of(each) !== "constant");
  const files = unique(dynamic.flatMap(({ file }) => includes.includersOf(file))).filter((file) => file !== home);
  return files
    .flatMap((file) => variableDeclarationsIn(program, file))
    .filter((user) => user.isDefinition && !variables.includes(user))
    .flatMap((user) => staticsTouched(program).of(routines.ofInitializer(user)))
    .some(({ place }) => dynamic.some(({ symbol }) => symbol === place?.root));
}

/** Moves variables of one namespace to a source file, and leaves declarations behind. */
function moveToSource(program: Program, variables: VariableDeclaration[]): Change[] | undefined {
  const [first] = variables;
  if (!first) return [];
  const canMove = ({ file, fact, scope }: VariableDeclaration): boolean =>
    scope === first.scope &&
    !(fact.inMacro ?? fact.sharesDeclaration ?? fact.templates ?? fact.condition) &&
    !withAuto(fact.type) &&
    !fact.specifiers.includes('extern "C"') &&
    !hasDirectives(file, fact) &&
    !file.textOf(fact.typeSpan).includes("{");
  const unit = unitToDefineIn(program, first.file);
  if (!unit || !variables.every(canMove) || isNeededAtStartUp(program, variables, unit)) return undefined;
  const texts = variables.map(({ file, fact }) => file.textOf(fact).replace(/^extern\s+/, ""));
  return [
    ...variables.map((variable) => {
      const [at, left] = [variable.file.at(variable.fact), declarationLeft(variable)];
      return left === undefined ? remove(at) : replace(at, left);
    }),
    addDefinition(unit, first.scope, texts.join("\n")),
  ];
}

/** Mends all the definitions of one header: by `inline` where that can be, else by moving them to one source file. */
export function defineOnce(program: Program, definitions: Definition[]): Rewrite | undefined {
  const inlined = definitions.filter((definition) => canBeInline(program, definition));
  const moved = definitions.filter((definition) => !inlined.includes(definition));
  const variables = moved.filter((each): each is VariableDeclaration => !(each instanceof FunctionDeclaration));
  const moves = variables.length === moved.length ? moveToSource(program, variables) : undefined;
  const [first, second] = definitions;
  if (!moves || !first) return undefined;
  const subject = second ? "these definitions" : code(displayName(first.symbol));
  const changesOrder = variables.some(
    (each) =>
      program.initialization.of(each) !== "constant" || (each.fact.type.kind === "array" && !each.fact.type.size),
  );
  return {
    safety: changesOrder ? "unsafe" : "safe",
    title: moved.length > 0 ? `Keep one copy of ${subject}, in a source file` : `Make ${subject} ${code("inline")}`,
    changes: [...inlined.map(({ file, fact }) => insert(file, fact.start, "inline ")), ...moves],
  };
}
