/** Looks at a routine's words alone, which is many times cheaper than evaluating it. Every answer errs towards yes. */
import type { Expression, LocalVariable } from "../../frontend/facts/code.js";
import { type Code, nodesOf, walk } from "../../frontend/facts/walk.js";
import type { Routine } from "../evaluate/routine.js";
import type { FunctionSymbol, VariableSymbol } from "../symbols/symbols.js";
import type { UsageModel } from "./usage-model.js";

type Entity = VariableSymbol | FunctionSymbol;

function mayMean({ lookup }: UsageModel, { head: { site }, file }: Routine, node: Expression, symbol: Entity): boolean {
  const { parent } = symbol;
  if (node.kind === "member") {
    const needsObject = symbol.kind === "function" ? symbol.hasThis : symbol.storage === "field";
    // A static member may be reached through an object too, but hardly in a file that never names its class.
    return parent.kind === "class" && (needsObject || file.hasWord(parent.name));
  }
  if (node.kind !== "name") return false;
  if (symbol.kind === "function" && parent.kind === "namespace" && !node.qualifier) return true;
  const { symbols } = lookup.find(node, { ...site, offset: node.end });
  return symbols.length === 0 || symbols.includes(symbol);
}

/** Whether the routine has an expression that passes a test and may name the symbol. `code` is a peek at its code. */
export function mayName(
  program: UsageModel,
  routine: Routine,
  symbol: Entity,
  code = routine.head.peekAtCode(),
  test?: (node: Expression) => boolean,
): boolean {
  const { name } = symbol;
  const spelled: Expression[] = [];
  let isRedirected = false;
  const visit = (node: Code): void => {
    if ((node.kind === "name" && node.name === name) || (node.kind === "member" && node.member.name === name))
      spelled.push(node);
    else if (node.kind === "using") isRedirected ||= node.directive ?? node.target.name === name;
  };
  for (const root of code) walk(root, visit);
  return spelled.some((node) => test?.(node) !== false && (isRedirected || mayMean(program, routine, node, symbol)));
}

/** The static and thread-local variables that are written in a routine, its lambdas included. */
export function staticsWrittenIn({ head }: Routine): LocalVariable[] {
  const variables = nodesOf(head.peekAtCode(), "declaration").flatMap((declaration) => declaration.variables);
  return variables.filter(({ specifiers }) => specifiers.includes("static") || specifiers.includes("thread_local"));
}

/** Every variable of this name that is declared in a block. */
export function localsNamed({ usage }: UsageModel, name: string): LocalVariable[] {
  const declarations = usage.routinesMentioning(name).flatMap(({ head }) => nodesOf(head.code, "declaration"));
  return declarations.flatMap(({ variables }) => variables).filter((variable) => variable.name === name);
}
