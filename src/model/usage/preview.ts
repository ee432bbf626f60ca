/** Looks at a routine's words alone, which is many times cheaper than evaluating it. Every answer errs towards yes. */
import type { ExpressionOf } from "../../frontend/facts/code.js";
import { namesSpelled } from "../../frontend/facts/expression-shapes.js";
import { type Code, codeOf, nodesOf } from "../../frontend/facts/walk.js";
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

/** For a look that keeps nothing in memory. Its nodes may not be those of `head.code`. */
export function peekAtCode({ head }: Routine): Code[] {
  const body = head.definition?.peekAtBody();
  return body ? codeOf(body) : head.code;
}

/** Whether the routine may name the symbol.  */
export function mayName(program: UsageModel, routine: Routine, symbol: Entity): boolean {
  const code = peekAtCode(routine);
  return (
    nodesOf(code, "using").length > 0 ||
    namesSpelled(code, symbol.name).some((node) => mayMean(program, routine, node, symbol))
  );
}
