import { BUILD_LIMITS } from "../build-limits.js";
import { and, isKnown, not, or, type Truth } from "../conditional-words.js";

export interface ConditionContext {
  /** A property that nothing sets gives no text. */
  expand(text: string): string;
  /** The text names a property that nothing sets, which the command line or the environment may. */
  isOpen(text: string): boolean;
  exists(path: string): boolean;
}

const TOKEN = /'[^']*'|[=!<>]=|\$\([\w.-]*\)|[\w.]+|\S/g;

/** The truth of a `Condition` attribute in one configuration. What is not understood is `perhaps`. */
export function truthOfCondition(condition: string, context: ConditionContext): Truth {
  const tokens = condition.match(TOKEN) ?? [];
  if (tokens.length === 0) return "always";
  if (tokens.filter((token) => token === "(" || token === "!").length > BUILD_LIMITS.depth.most) return "perhaps";
  let place = 0;
  const take = (token: string): boolean => tokens[place]?.toLowerCase() === token && ++place > 0;
  const operand = (): string => (tokens[place++] ?? "").replace(/^'(.*)'$/s, "$1");

  function compared(left: string, right: string): Truth {
    const [one = "", other = ""] = [left, right].map((text) => context.expand(text).toLowerCase());
    if (!isKnown(one + other)) return "perhaps";
    const truth = context.isOpen(left + right) ? "default" : "always";
    return one === other ? truth : not(truth);
  }

  function factor(): Truth {
    if (take("!")) return not(factor());
    if (take("(")) {
      const inner = alternatives();
      return take(")") ? inner : "perhaps";
    }
    const left = operand();
    if (take("(")) {
      const path = operand();
      // What the repository lacks, the machine may have.
      return take(")") && left.toLowerCase() === "exists" && context.exists(path) ? "always" : "perhaps";
    }
    if (take("==")) return compared(left, operand());
    if (take("!=")) return not(compared(left, operand()));
    if (!["<", ">", "<=", ">="].some(take)) return compared(left, "true");
    operand();
    return "perhaps";
  }

  function conjunction(): Truth {
    let truth = factor();
    while (take("and")) truth = and(truth, factor());
    return truth;
  }

  function alternatives(): Truth {
    let truth = conjunction();
    while (take("or")) truth = or(truth, conjunction());
    return truth;
  }

  const truth = alternatives();
  return place === tokens.length ? truth : "perhaps";
}
