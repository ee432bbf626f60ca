import { nearestSpelling } from "../config/spelling.js";
import { RULES } from "../rules/catalogue.js";

/** Also takes the id as NOLINT spells it. */
export function ruleIdOf(spelling: string): string {
  const ids = RULES.map(({ id }) => id);
  const id = spelling.replace(/^staticwise-/, "");
  if (ids.includes(id)) return id;
  const nearest = nearestSpelling(id, ids);
  throw new Error(`unknown rule "${spelling}". Did you mean "${nearest}"? \`staticwise rules\` lists them all.`);
}
