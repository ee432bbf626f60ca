import type { Expression, ExpressionOf } from "../../frontend/facts/code.js";
import { calledName } from "../../frontend/facts/expression-shapes.js";
import { type Code, nodesOf } from "../../frontend/facts/walk.js";
import type { SourceFile } from "../../model/files/source-file.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { isBuiltin, isScalar, type Type } from "../../model/symbols/type.js";
import type { Rewrite, Rule } from "../rule.js";
import { insert } from "../support/editing.js";
import { quoted } from "../support/quoting.js";
import { code, identityOf } from "../support/wording.js";
import { DECOMPOSING_MACROS } from "../../model/library/library-effects.js";
import { isComparisonChain } from "../../frontend/facts/suspects.js";

type Comparison = ExpressionOf<"binary">;

export const chainedComparison: Rule = {
  id: "chained-comparison",
  family: "defects",
  severity: "warning",
  summary: "Comparisons are chained as in mathematics, so the second one compares the result of the first.",

  *check(program, file) {
    for (const routine of program.usage.routinesWith("comparison-chain", file)) {
      const chains = nodesOf(routine.head.code, "binary").filter(isComparisonChain);
      for (const chain of chains.filter((each) => !chains.some(({ left }) => left === each))) {
        const ancestors = routine.ancestorsOf(chain);
        const links = linksOf(chain);
        if (ancestors.some(decomposes) || !comparesTruthValue(routine, links)) continue;

        const [first, last] = [quoted(file, chain.left), quoted(file, chain.right)];
        yield {
          at: file.at(chain),
          message: `${code(chain.op)} compares the result of ${first}, which is true or false, with ${last}`,
          consequence: "The test gives the wrong answer for most values, and may give the same one for all.",
          symbols: [identityOf(routine), first, last],
          trace: [{ at: file.at(chain.left), note: `${first} is evaluated first, and becomes 0 or 1` }],
          rewrite: () => split(file, links, ancestors[0]),
        };
      }
    }
  },
};

/** The comparisons of a chain, from left to right. */
function linksOf(chain: Comparison): Comparison[] {
  return isComparisonChain(chain) && chain.left.kind === "binary" ? [...linksOf(chain.left), chain] : [chain];
}

const decomposes = (node: Code): boolean => node.kind === "call" && DECOMPOSING_MACROS.test(calledName(node) ?? "");

function comparesTruthValue(routine: Routine, [inner, outer]: Comparison[]): boolean {
  if (!inner || !outer) return false;
  const [first, middle, last] = [routine.typeAt(inner.left), routine.typeAt(inner.right), routine.typeAt(outer.right)];
  const isNumber = (type: Type): boolean => isScalar(type) || type.kind === "parameter";
  if (inner.op === "<" && mayBeTemplate(routine, inner.left)) return false;
  // An overloaded operator may give an object that is made to be compared again.
  if ([first, middle, last].some(({ kind }) => kind === "class" || kind === "external")) return false;
  // Beside a pointer, what we cannot see may well be an object.
  if (!isNumber(first) && (!isNumber(middle) || middle.kind === "pointer" || outer.inMacro)) return false;
  if (outer.op !== "==" && outer.op !== "!=") return true;
  // `a == b == expected` tests a truth value on purpose, and `a != b != c` is an exclusive or.
  if (!isBuiltin(last, "bool")) return isNumber(last) && !(isBuiltin(first, "bool") && outer.op === "!=");
  const areAllTruthValues = isBuiltin(first, "bool") && isBuiltin(middle, "bool");
  return areAllTruthValues && inner.op === "==" && outer.op === "==" && outer.right.kind !== "literal";
}

/** The grammar cannot tell `limit<n> > 1` from a chain. */
function mayBeTemplate(routine: Routine, node: Expression): boolean {
  if (node.kind === "binary") return mayBeTemplate(routine, node.right);
  if (node.kind === "unary") return mayBeTemplate(routine, node.operand);
  if (node.kind !== "name" && node.kind !== "member") return false;
  const variable = routine.variableNamedBy(node);
  if (!variable) return !isScalar(routine.typeAt(node));
  return variable.kind === "variable" && variable.first.fact.templates !== undefined;
}

function split(file: SourceFile, links: Comparison[], parent: Code | undefined): Rewrite | undefined {
  const middles = links.slice(0, -1).map(({ right }) => right);
  const mayHaveEffects =
    nodesOf(middles, "assign").length > 0 ||
    nodesOf(middles, "unary").some(({ op }) => op === "++" || op === "--") ||
    nodesOf(middles, "call").some((call) => !/^(size|length)$/.test(calledName(call) ?? ""));
  const bindsTighter = parent?.kind === "binary" && !/^(&&|\|\||,)$/.test(parent.op) && !links.at(-1)?.parenthesized;
  const isWritten = links.every(
    ({ left, op, right }) => !right.inMacro && file.text.slice(left.end, right.start).trim() === op,
  );
  // `a != b != c` may mean that neighbours differ, or that all three do.
  if (mayHaveEffects || bindsTighter || !isWritten || links.some(({ op }) => op === "!=")) return undefined;
  const changes = middles.map((middle) => insert(file, middle.end, ` && ${file.textOf(middle)}`));
  return { safety: "unsafe", title: "Join the comparisons with `&&`", changes };
}
