import { only, unique } from "../../core/collections.js";
import { isAtLeast } from "../../core/standard.js";
import { type Expression, type ExpressionOf, spellName } from "../../frontend/facts/code.js";
import { statementsOf } from "../../frontend/facts/walk.js";
import type { SourceFile } from "../../model/files/source-file.js";
import { enclosingNamespace, type FunctionDeclaration, type FunctionSymbol } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { describeType, isConcrete, type Type, typeKey, withoutReference } from "../../model/symbols/type.js";
import type { Problem, Rewrite, Rule } from "../rule.js";
import { replace } from "../support/editing.js";
import { quoted } from "../support/quoting.js";
import { code, identityOf } from "../support/wording.js";
import { isEntry } from "../../model/symbols/scope-tree.js";
import { isNamed, ownNodes } from "../../frontend/facts/expression-shapes.js";

type Comparison = ExpressionOf<"binary">;

export const recursiveComparison: Rule = {
  id: "recursive-comparison",
  family: "defects",
  severity: "error",
  summary: "From C++20, an `operator==` that swaps its operands calls itself.",

  *check(program, file) {
    if (!isAtLeast(file.newestStandard, "c++20")) return;
    for (const entry of program.scopes.entriesOf(file)) {
      const definition =
        isEntry(entry, "function") && entry.fact.name === "operator==" && program.entities.functionOf(entry);
      if (definition && swappedComparisons(definition).length > 0)
        yield* problemsOf(program, program.routines.ofFunction(definition), definition);
    }
  },
};

/** In `operator==`, the comparisons of its second operand with its first. */
function swappedComparisons({ signature, body }: FunctionDeclaration): ExpressionOf<"binary">[] {
  const [second, first] = signature.parameters.toReversed();
  if (!second || !body) return [];
  const isFirst = (node: Expression): boolean =>
    first ? isNamed(node, first.name) : node.kind === "unary" && node.op === "*" && node.operand.kind === "this";
  return ownNodes(body.block, "binary").filter(
    ({ op, left, right }) => (op === "==" || op === "!=") && isNamed(left, second.name) && isFirst(right),
  );
}

/** The types that an operator compares. For a member function, the first is its class. */
function operandsOf({ types }: Program, symbol: FunctionSymbol): Type[] {
  const parameters = types.parametersOf(symbol.first).map(withoutReference);
  return symbol.parent.kind === "class" ? [types.ofClass(symbol.parent), ...parameters] : parameters;
}

/** The operators of a name that a comparison of two types may mean. */
function candidates(program: Program, { head }: Routine, name: string, operands: Type[]): FunctionSymbol[] {
  const { lookup } = program;
  const members = operands.flatMap((type) => (type.kind === "class" ? lookup.member(type, name).symbols : []));
  // A template also sees what is declared after it.
  const site = head.site.bindings.size > 0 ? { ...head.site, offset: Infinity } : head.site;
  const outer = { ...site, scope: enclosingNamespace(site.scope) };
  const free = [...lookup.find({ name }, outer).symbols, ...lookup.byArguments(name, operands, site)];
  return unique([...members, ...free]).filter((symbol) => symbol.kind === "function");
}

const mayBe = (parameter: Type | undefined, operand: Type): boolean =>
  parameter !== undefined &&
  (typeKey(parameter) === typeKey(operand) ||
    parameter.kind === "unknown" ||
    (parameter.kind === "class" &&
      operand.kind === "class" &&
      parameter.symbol === operand.symbol &&
      !isConcrete(parameter)));

function* problemsOf(program: Program, routine: Routine, definition: FunctionDeclaration): Generator<Problem> {
  const { symbol, body } = definition;
  const [first, second] = operandsOf(program, symbol);
  if (!body || !first || !second) return;
  const isUnclear = (type: Type): boolean =>
    type.kind === "unknown" ||
    (type.kind === "class" && program.classes.lineageOf(type).some((each) => each.symbol.entry.fact.incomplete));
  if (isUnclear(first) || isUnclear(second)) return;
  const isTemplate = Boolean(definition.fact.templates?.at(-1)?.length);
  const takes = (other: FunctionSymbol, left: Type, right: Type): boolean => {
    const operands = operandsOf(program, other);
    // Between equally good matches, a function that is no template wins.
    return [left, right].every(
      (type, index) => mayBe(operands[index], type) || (isTemplate && operands[index]?.kind === "parameter"),
    );
  };
  const others = candidates(program, routine, "operator==", [second, first]).filter((other) => other !== symbol);
  if (others.some((other) => takes(other, second, first) || takes(other, first, second))) return;
  const inequalities = [
    ...candidates(program, routine, "operator!=", [second, first]),
    ...program.entities.named(symbol.parent, "operator!=").filter((other) => other.kind === "function"),
  ];
  if (inequalities.some((other) => other.parent === symbol.parent && takes(other, first, second))) return;
  // With operands of one type, a swap under some test is a recursion that ends.
  if (typeKey(first) === typeKey(second) && statementsOf(body.block).length > 1) return;

  for (const comparison of swappedComparisons(definition)) {
    if (comparison.op === "!=" && inequalities.length > 0) continue;
    const { file } = routine;
    const name = code(`operator==(${describeType(first)}, ${describeType(second)})`);
    yield {
      at: file.at(comparison),
      message: `From C++20, ${quoted(file, comparison)} calls ${name} again, with its operands reversed`,
      consequence: "The comparison recurses until the stack overflows, or spins for ever in an optimized build.",
      symbols: [identityOf(routine), name],
      trace: [
        { at: file.at(comparison), note: "no overload takes exactly these types in this order" },
        { at: routine.location, note: "this one matches exactly once reversed, which beats any conversion" },
      ],
      rewrite: () => {
        const meant = only(others.filter((other) => mayBe(operandsOf(program, other)[0], second)));
        return meant && callByName(program, file, comparison, meant, definition);
      },
    };
  }
}

/** Only an operator expression has reversed candidates, and an exact match leaves them no chance. */
function callByName(
  program: Program,
  file: SourceFile,
  comparison: Comparison,
  meant: FunctionSymbol,
  definition: FunctionDeclaration,
): Rewrite | undefined {
  const [left, right] = [file.textOf(comparison.left), file.textOf(comparison.right)];
  const [own, target] = operandsOf(program, meant);
  if (comparison.inMacro || comparison.op !== "==" || comparison.left.parenthesized || comparison.right.parenthesized)
    return undefined;
  const parameter = definition.signature.parameters.at(-1)?.type;
  const written = parameter?.kind === "reference" ? parameter.to : parameter;
  const converts = own && target && typeKey(own) === typeKey(target) && written?.kind === "named" && !written.name.args;
  const converted = converts ? `${left} == ${spellName(written.name)}(${right})` : undefined;
  const text = meant.hasThis ? `${left}.operator==(${right})` : converted;
  return text === undefined
    ? undefined
    : {
        safety: "unsafe",
        title: "Call the overload that earlier standards chose",
        changes: [replace(file.at(comparison), text)],
      };
}
