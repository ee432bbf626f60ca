import type { Inspection } from "../../src/cli/check/inspector.js";
import type { Finding } from "../../src/core/finding.js";

export const FILES = {
  "cache.cpp": '#include "paths.h"\nstd::string cacheDir = home() + "/cache";\n',
  "paths.cpp": '#include "paths.h"\nstd::string root = "/srv";\nstd::string home() { return root; }\n',
};

export const FINDING: Finding = {
  rule: "init-order",
  severity: "error",
  path: "cache.cpp",
  line: 2,
  column: 13,
  endLine: 2,
  endColumn: 21,
  message: "`cacheDir` may be initialized before `root`",
  consequence: "The linker decides.",
  fingerprint: "abc",
  trace: [
    { path: "cache.cpp", line: 2, note: "calls `home()`" },
    { path: "paths.cpp", line: 3, note: "reads `root`" },
  ],
  fix: {
    safety: "unsafe",
    title: "Make it a constant",
    edits: [{ path: "paths.cpp", line: 2, column: 1, endLine: 2, endColumn: 12, text: "constexpr auto" }],
  },
};

export function inspectionOf(
  findings: Finding[],
  files: Record<string, string | Uint8Array> = FILES,
  gaps: Partial<Inspection["report"]["files"]> = {},
): Inspection {
  return {
    root: "/project",
    report: {
      findings,
      standard: "c++17",
      build: { roots: [], targets: 0, unread: 0 },
      files: { analyzed: 2, partlyParsed: [], skipped: [], unread: [], unreported: [], ...gaps },
    },
    contentOf: (path) => Buffer.from(files[path]!),
  };
}
