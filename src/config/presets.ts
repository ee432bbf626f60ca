import type { RuleMetadata } from "../rules/metadata.js";

export const PRESETS = ["recommended", "all"] as const;

export function isInPreset({ family }: RuleMetadata, preset: (typeof PRESETS)[number]): boolean {
  return preset === "all" || family !== "advice";
}
