/** Looks at a routine's words alone, which is many times cheaper than evaluating it. Every answer errs towards yes. */
import type { Expression, LocalVariable } from "../facts/code.js";
import { type Code, nodesOf, walk } from "../facts/walk.js";
import type { FunctionSymbol, VariableSymbol } from "./names/symbols.js";
import type { Program } from "./program.js";
import type { Routine } from "./routines/routine.js";

type Entity = VariableSymbol | FunctionSymbol;

function mayMean({ lookup }: Program, { head: { site }, file }: Routine, node: Expression, symbol: Entity): boolean {
  const { parent } = symbol;
  if (node.kind === "member") {
    const needsObject = symbol.kind === "function" ? symbol.hasThis : symbol.storage === "field";
    // A static member may be reached through an object too, but hardly in a file that never names its class.
    return parent.kind === "class" && (needsObject || file.scan.words.includes(parent.name));
  }
  if (node.kind !== "name") return false;
  if (symbol.kind === "function" && parent.kind === "namespace" && !node.qualifier) return true;
  const { symbols } = lookup.find(node, { ...site, offset: node.end });
  return symbols.length === 0 || symbols.includes(symbol);
}

/** Whether the routine has an expression that may name the symbol, and that passes a test of its surroundings. */
export function mayName(
  program: Program,
  routine: Routine,
  symbol: Entity,
  test: (node: Expression, parents: readonly Code[]) => boolean = () => true,
): boolean {
  let found = false;
  const parents: Code[] = [];
  const visit = (node: Code, parent: Code | undefined): boolean => {
    while (parents.length > 0 && parents[parents.length - 1] !== parent) parents.pop();
    if (node.kind === "using") found ||= node.directive === true || node.target.name === symbol.name;
    else if (
      (node.kind === "name" && node.name === symbol.name) ||
      (node.kind === "member" && node.member.name === symbol.name)
    )
      found ||= test(node, parents) && mayMean(program, routine, node, symbol);
    parents.push(node);
    return !found;
  };
  for (const root of routine.head.code) walk(root, visit);
  return found;
}

/** The static and thread-local variables that are written in a routine, its lambdas included. */
export function staticsWrittenIn({ head }: Routine): LocalVariable[] {
  const variables = nodesOf(head.code, "declaration").flatMap((declaration) => declaration.variables);
  return variables.filter(({ specifiers }) => specifiers.includes("static") || specifiers.includes("thread_local"));
}
