import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type { z } from "zod";
import { causeOf } from "../core/errors.js";
import { decode, sourceTextOf } from "../frontend/syntax/encoding.js";
import type { PartialConfig } from "./config.js";
import { CONFIG_LIMITS } from "./limits.js";
import { type ConfigProblem, type KeyPath, problemsOf, quoted } from "./problems.js";
import { configSchema } from "./schema.js";

export type { ConfigProblem };

export interface ParsedConfig {
  /** Empty when there are problems: half of a file may mean something that its author did not. */
  config: PartialConfig;
  problems: ConfigProblem[];
}

const MOST_PROBLEMS = 20;

/** Pass the file's bytes where you have them, so that any encoding reads alike. Never throws. */
export function parseConfig(content: string | Uint8Array): ParsedConfig {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  if (bytes.length > CONFIG_LIMITS.bytes) {
    return refused([{ line: 1, message: `The file is larger than ${CONFIG_LIMITS.bytes / 1024} KiB.` }]);
  }
  try {
    return parseText(sourceTextOf(bytes), decode(bytes).encoding === "latin1");
  } catch (error) {
    // Too many aliases, an alias with no anchor, or nesting deeper than the stack.
    return refused([invalidYaml(1, causeOf(error))]);
  }
}

function parseText(text: string, inCodePage: boolean): ParsedConfig {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const document = parseDocument(text, { lineCounter, prettyErrors: false, stringKeys: true, logLevel: "error" });
  // A warning is a misreading too: an unquoted `!vendor` would be taken for a tag and dropped.
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const line = lineAt(fault.pos[0]);
    const hasOddSpace = /[^\S \t]/.test(text.split("\n")[line - 1] ?? "");
    return refused([invalidYaml(line, hasOddSpace ? "The line has a no-break or other unusual space" : fault.message)]);
  }

  for (const key of ["macros", "build-options"]) keepSpellings(document.get(key));
  const data: unknown = document.toJS({ maxAliasCount: CONFIG_LIMITS.aliases });
  const result = configSchema.safeParse(withoutEmptyKeys(data ?? {}), { reportInput: true });
  const issues = result.success ? (inCodePage ? guessedPatterns(result.data) : []) : result.error.issues;
  if (result.success && issues.length === 0) return { config: result.data, problems: [] };
  return refused(
    issues.slice(0, MOST_PROBLEMS).flatMap((issue) => problemsOf(issue, (path) => lineAt(offsetOf(document, path)))),
  );
}

/** Nothing says which code page a file is in, and a wrong guess would give a pattern that matches nothing. */
function guessedPatterns({ ignore = [] }: PartialConfig): z.core.$ZodIssue[] {
  const message = "has characters beyond ASCII, in a file that is not Unicode: save it as UTF-8";
  return ignore.flatMap((pattern, index) =>
    /\P{ASCII}/u.test(pattern) ? [{ code: "custom", path: ["ignore", index], message }] : [],
  );
}

function refused(problems: ConfigProblem[]): ParsedConfig {
  return { config: {}, problems: problems.sort((a, b) => a.line - b.line).slice(0, MOST_PROBLEMS) };
}

function invalidYaml(line: number, cause: string): ConfigProblem {
  const hint = /alias|tag/i.test(cause) ? " A pattern that starts with `*` or `!` needs quotes." : "";
  return { line, message: `The file is not valid YAML: ${quoted(cause)}.${hint}` };
}

/** These values are for C++ or the build, so `0x10`, `1.0`, `true` and nothing at all stay as they were typed. */
function keepSpellings(values: unknown): void {
  if (!isMap(values)) return;
  for (const pair of values.items) {
    if (isScalar(pair.value)) pair.value.value = pair.value.source;
    pair.value ??= "";
  }
}

/** `rules:` with every entry commented out is null in YAML, and says nothing. */
function withoutEmptyKeys(data: unknown): unknown {
  if (typeof data !== "object" || data === null || Array.isArray(data)) return data;
  return Object.fromEntries(
    Object.entries(data).filter(([key, value]) => value !== null || !Object.hasOwn(configSchema.shape, key)),
  );
}

function offsetOf(document: Document, path: KeyPath): number {
  const parent = document.getIn(path.slice(0, -1), true);
  const last = path.at(-1);
  let node: unknown = parent;
  if (isMap(parent)) node = parent.items.find(({ key }) => isScalar(key) && key.value === last)?.key;
  if (isSeq(parent)) node = parent.items[Number(last)];
  return (isNode(node) ? node.range?.[0] : undefined) ?? 0;
}
