import type { RuleMetadata } from "./metadata.js";

export const RULES: readonly RuleMetadata[] = [];
