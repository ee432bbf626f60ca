import { only } from "../../../core/collections.js";
import type { Expression, ExpressionOf, Statement } from "../../../frontend/facts/code.js";
import {
  areAlike,
  calledName,
  isNamed,
  isNull,
  ownNodes,
  withoutMove,
} from "../../../frontend/facts/expression-shapes.js";
import { contains, nodesOf, statementsOf } from "../../../frontend/facts/walk.js";
import { contentOf, isPointerLike } from "../../../model/library/library-types.js";
import type { FunctionDeclaration, FunctionSymbol } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import { typeKey } from "../../../model/symbols/type.js";
import type { Routine } from "../../../model/evaluate/routine.js";

/** What a body may return, with each `?:` taken apart. */
export function resultsOf(block: Statement): Expression[] {
  const arms = (value: Expression): Expression[] =>
    value.kind === "conditional" ? [value.then, value.else].flatMap(arms) : [withoutMove(value)];
  return ownNodes(block, "return").flatMap(({ value }) => (value ? arms(value) : []));
}

/** Whether a function may replace the nodes of a tree: it calls itself, and returns now its argument, now another. */
export function mayRewrite(definition: FunctionDeclaration): boolean {
  const { symbol, signature } = definition;
  const body = signature.returns.kind !== "builtin" && definition.peekAtBody();
  if (!body) return false;
  const results = resultsOf(body.block);
  const givesBack = signature.parameters.some(({ name }) => results.some((value) => isNamed(value, name)));
  return (
    givesBack && results.length > 1 && nodesOf(body.block, "call").some((call) => calledName(call) === symbol.name)
  );
}

function testsForNull(test: Expression, isSubject: (node: Expression) => boolean): boolean {
  if (test.kind === "unary") return test.op === "!" && isSubject(test.operand);
  if (test.kind !== "binary") return false;
  return test.op === "==" && [test.left, test.right].some(isSubject) && [test.left, test.right].some(isNull);
}

/** The results other than the parameter: those given for a null pointer, and the rest. */
function replacementsIn(block: Statement, name: string): { ofNull: Expression[]; ofNodes: Expression[] } {
  const arms = ownNodes(block, "if").filter(({ condition }) => testsForNull(condition, (node) => isNamed(node, name)));
  const isForNull = (node: Expression): boolean => arms.some(({ then }) => contains(then, node));
  const others = resultsOf(block).filter((value) => !isNamed(value, name));
  return {
    ofNull: others.filter((value) => isForNull(value) && !isNull(value)),
    ofNodes: others.filter((value) => !isForNull(value)),
  };
}

/** `child = f(child)` */
const storesOwnResult = (symbol: FunctionSymbol, block: Statement): boolean =>
  nodesOf(block, "assign").some(
    ({ left, right }) =>
      right.kind === "call" &&
      calledName(right) === symbol.name &&
      right.args.some((each) => areAlike(withoutMove(each), left)),
  );

/** Whether an argument is a link that could take the result, of a function that can change or make nodes. */
export function canReplace({ types }: Program, symbol: FunctionSymbol, argument: Expression): boolean {
  const block = only(symbol.definitions)?.body?.block;
  if (!block || argument.kind === "binary" || (argument.kind === "unary" && argument.op === "&")) return false;
  const isReadOnly = contentOf(types.returnOf(symbol.first)).const;
  return !isReadOnly || storesOwnResult(symbol, block) || nodesOf(block, "new", "delete").length > 0;
}

/** For a call of a recursive rewrite, the argument whose replacement it may return. */
export function replacedArgument(
  { types }: Program,
  symbol: FunctionSymbol,
  caller: Routine,
  call: ExpressionOf<"call">,
): Expression | undefined {
  const definition = only(symbol.definitions);
  const block = definition?.body?.block;
  if (!definition || !block || !mayRewrite(definition)) return undefined;
  const result = types.returnOf(definition);
  const results = resultsOf(block);
  const parameters = types.parametersOf(definition);
  const index = definition.signature.parameters.findIndex(
    ({ name }, at) =>
      parameters[at] && typeKey(parameters[at]) === typeKey(result) && results.some((value) => isNamed(value, name)),
  );
  const [parameter, passed] = [definition.signature.parameters[index], call.args[index]];
  if (!parameter || !passed || !isPointerLike(result)) return undefined;

  // A search also returns its argument or something else, but it neither stores its own result nor ends with the argument.
  const storesBack = storesOwnResult(symbol, block);
  const last = statementsOf(block).at(-1);
  const endsWithArgument = last?.kind === "return" && resultsOf(last).some((value) => isNamed(value, parameter.name));
  if (!storesBack && !endsWithArgument) return undefined;

  const argument = withoutMove(passed);
  const { ofNull, ofNodes } = replacementsIn(block, parameter.name);
  if (ofNodes.some((value) => storesBack || !isNull(value) || nodesOf(block, "delete").length > 0)) return argument;
  // An insertion replaces only a null pointer. A root is seldom one, and a child that was tested is not.
  const isTested = nodesOf(block, "if").some(({ condition }) =>
    [condition, ...nodesOf(condition, "member")].some(
      (each) => areAlike(each, argument) && !isPartOfLonger(each, condition),
    ),
  );
  return ofNull.length > 0 && caller.head.definition === definition && !isTested ? argument : undefined;
}

const isPartOfLonger = (node: Expression, whole: Expression): boolean =>
  nodesOf(whole, "member").some(({ object }) => object === node);
