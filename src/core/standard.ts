/** Oldest first. */
export const STANDARDS = ["c++98", "c++03", "c++11", "c++14", "c++17", "c++20", "c++23", "c++26"] as const;
export type Standard = (typeof STANDARDS)[number];

export const DEFAULT_STANDARD: Standard = "c++17";

const DRAFT_NAMES: Record<string, string> = { "0x": "11", "1y": "14", "1z": "17", "2a": "20", "2b": "23", "2c": "26" };

/** Reads the spellings that compilers and build files use: `c++17`, `gnu++1z`, `17`. */
export function parseStandard(spelling: string): Standard | undefined {
  const year = spelling.toLowerCase().replace(/^(c|gnu)\+\+/, "");
  return STANDARDS.find((standard) => standard === `c++${DRAFT_NAMES[year] ?? year}`);
}

export function isAtLeast(standard: Standard, minimum: Standard): boolean {
  return STANDARDS.indexOf(standard) >= STANDARDS.indexOf(minimum);
}
