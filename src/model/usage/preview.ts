/** Looks at a routine's words alone, which is many times cheaper than evaluating it. Every answer errs towards yes. */
import type { ExpressionOf } from "../../frontend/facts/code.js";
import { calledName, namesSpelled } from "../../frontend/facts/expression-shapes.js";
import { type Code, codeOf, nodesOf } from "../../frontend/facts/walk.js";
import { acceptsCount } from "../evaluate/overloads.js";
import type { Routine } from "../evaluate/routine.js";
import type { FunctionSymbol, VariableSymbol } from "../symbols/symbols.js";
import type { UsageModel } from "./usage-model.js";

type Entity = VariableSymbol | FunctionSymbol;

function mayMean(
  { lookup }: UsageModel,
  { head: { site }, file }: Routine,
  node: ExpressionOf<"name" | "member">,
  symbol: Entity,
): boolean {
  const { parent } = symbol;
  if (node.kind === "member") {
    const needsObject = symbol.kind === "function" ? symbol.hasThis : symbol.storage === "field";
    // A static member may be reached through an object too, but hardly in a file that never names its class.
    return parent.kind === "class" && (needsObject || file.hasWord(parent.name));
  }

  if (symbol.kind === "function" && parent.kind === "namespace" && !node.qualifier) return true;
  const { symbols } = lookup.find(node, { ...site, offset: node.end });
  return symbols.length === 0 || symbols.includes(symbol);
}

/** Whether a call has a number of arguments that suits. An argument of no known form may be a pack. */
export const hasRoomFor = (symbol: Entity, { args }: ExpressionOf<"call">): boolean =>
  symbol.kind === "variable" ||
  acceptsCount(
    symbol,
    args.map(({ kind }) => ({ isPack: kind === "other" })),
  );

/** For a look that keeps nothing in memory. Its nodes may not be those of `head.code`. */
export function peekAtCode({ head }: Routine): Code[] {
  const body = head.definition?.peekAtBody();
  return body ? codeOf(body) : head.code;
}

/** Whether the routine may name the symbol. */
export function mayName(program: UsageModel, routine: Routine, symbol: Entity): boolean {
  const code = peekAtCode(routine);
  if (nodesOf(code, "using").length > 0) return true;
  const otherCalls = nodesOf(code, "call").filter(
    (call) => calledName(call) === symbol.name && !hasRoomFor(symbol, call),
  );
  return namesSpelled(code, symbol.name).some(
    (node) => !otherCalls.some(({ callee }) => callee === node) && mayMean(program, routine, node, symbol),
  );
}
