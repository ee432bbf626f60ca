import { createRequire } from "node:module";
import type { RE2JS } from "re2js";
import { remembered } from "../../../core/collections.js";
import type { Meter } from "../values/configurations.js";

const LONGEST_PATTERN = 20_000;
const LITERAL_START = /^\^?([\w /#:-]{1,20})(?![*?])/;
const TOKEN = /\\[^]|\[\^?\]?[^\]]*\]?|[^]/g;

let engine: typeof RE2JS | undefined;

export interface Match {
  start: number;
  end: number;
  /** The whole match first. */
  groups: string[];
}

const literally = (text: string): string => text.replace(/[^\w\u0080-\uffff]/g, (character) => `\\${character}`);

/** CMake has no counted repeats and no classes such as `\d`, and a backslash in brackets is itself. */
function translated(pattern: string): string {
  return pattern.replace(TOKEN, (token) => {
    if (token.startsWith("\\")) return literally(token.slice(1));
    if (token.startsWith("[")) return `[${token.slice(1).replace(/[\\[]/g, "\\$&")}`;
    return token === "{" || token === "}" ? literally(token) : token;
  });
}

/** As in CMake, no wildcard matches a slash. */
export function patternOfGlob(glob: string): string {
  return glob.replace(/\[[^\][]+\]|\W/g, (token) => {
    if (token === "*" || token === "?") return token === "*" ? "[^/]*" : "[^/]";
    return token.length > 1 ? token.replace(/^\[!/, "[^") : `\\${token}`;
  });
}

/** CMake's regular expressions, on an engine that takes linear time. */
export class Patterns {
  private readonly compiled = new Map<string, RE2JS | undefined>();

  constructor(private readonly meter: Meter) {}

  /** Undefined for a pattern that is not valid. */
  matches(pattern: string, text: string, most = 1): Match[] | undefined {
    const expression = remembered(this.compiled, pattern, () => this.compile(pattern));
    if (!expression) return undefined;
    // Most texts, such as the lines of a source, lack even the pattern's first word.
    const required = pattern.includes("|") ? "" : (LITERAL_START.exec(pattern)?.[1] ?? "");
    this.meter.spend(0.1 + (text.length + pattern.length) / 1000);
    if (!text.includes(required)) return [];
    const matches: Match[] = [];
    const matcher = expression.matcher(text);
    // A search may read to the end of the text, however early its match ends.
    const costFrom = (start: number): number => 1 + ((text.length - start) * (10 + pattern.length)) / 400;
    this.meter.spend(costFrom(0));
    while (matches.length < most && matcher.find()) {
      const groups = Array.from({ length: Math.min(10, matcher.groupCount() + 1) }, (_, at) => matcher.group(at) ?? "");
      matches.push({ start: matcher.start(), end: matcher.end(), groups });
      this.meter.spend(2 + costFrom(matcher.end()) / 20);
    }
    return matches;
  }

  test(pattern: string, text: string): boolean {
    return Boolean(this.matches(pattern, text)?.length);
  }

  /** In the replacement, `\1` is a group. */
  replace(pattern: string, replacement: string, text: string): string | undefined {
    const matches = this.matches(pattern, text, Infinity);
    if (!matches) return undefined;
    let result = "";
    let passed = 0;
    for (const { start, end, groups } of matches) {
      // After a match that reaches the end, there is nothing left to search.
      if (start === text.length && passed === start && start > 0) break;
      this.meter.spend(replacement.length / 10);
      let length = result.length;
      const filled = replacement.replace(/\\([^])/g, (_, code: string) => {
        const part = /\d/.test(code) ? (groups[Number(code)] ?? "") : code === "n" ? "\n" : code;
        this.meter.checkLength((length += part.length));
        return part;
      });
      result += text.slice(passed, start) + filled;
      passed = end;
    }
    return result + text.slice(passed);
  }

  private compile(pattern: string): RE2JS | undefined {
    this.meter.spend(100 + pattern.length * 5);
    if (pattern.length > LONGEST_PATTERN) return undefined;
    engine ??= (createRequire(import.meta.url)("re2js") as { RE2JS: typeof RE2JS }).RE2JS;
    try {
      return engine.compile(translated(pattern), engine.DOTALL);
    } catch {
      return undefined;
    }
  }
}
