import { isInPreset } from "../../config/presets.js";
import { RULES } from "../../rules/catalogue.js";
import type { RuleMetadata } from "../../rules/metadata.js";
import { colorsOf } from "../terminal.js";

const FAMILIES: Record<RuleMetadata["family"], string> = {
  order: "Order of initialization and destruction",
  linkage: "Linkage and the one-definition rule",
  singletons: "Singletons and shared state",
  defects: "Neighbouring defects",
  advice: "Advice",
};

export function rules(): void {
  const { bold } = colorsOf(process.stdout);
  const width = Math.max(...RULES.map(({ id }) => id.length));
  const sections = Object.entries(FAMILIES).flatMap(([family, title]) => {
    const members = RULES.filter((rule) => rule.family === family);
    if (!members[0]) return [];
    const state = isInPreset(members[0], "recommended") ? "on by default" : "with --preset all";
    const rows = members.map(({ id, severity, summary }) => `  ${id.padEnd(width)}  ${severity.padEnd(7)}  ${summary}`);
    return [[`${bold(title)} (${state})`, ...rows].join("\n")];
  });
  process.stdout.write(`${sections.join("\n\n")}\n\n\`staticwise explain <id>\` prints a rule's page.\n`);
}
