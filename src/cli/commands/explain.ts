import { explanationOf } from "../../rules/rule-pages.js";
import { ruleIdOf } from "../rule-id.js";
import { colorsOf } from "../terminal.js";

export function explain(id: string): void {
  const { bold } = colorsOf(process.stdout);
  process.stdout.write(explanationOf(ruleIdOf(id)).markdown.replace(/^##? .*/gm, (heading) => bold(heading)));
}
