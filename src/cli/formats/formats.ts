import type { Inspection } from "../check/inspector.js";

export const FORMATS = {
  text: () => import("./text.js"),
  json: () => import("./json.js"),
  sarif: () => import("./sarif.js"),
  markdown: () => import("./markdown.js"),
  github: () => import("./github.js"),
} satisfies Record<string, () => Promise<{ format(inspection: Inspection): string }>>;

export type FormatName = keyof typeof FORMATS;
