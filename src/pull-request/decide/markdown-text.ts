// Everything that came from a repository goes through this file on its way into Markdown.

/** GitHub counts characters for a comment and bytes for a check run. Bytes are the safe measure for both. */
export const BODY_BYTES = 65_000;

const LONGEST_PROSE = 600;
const LONGEST_CODE = 200;
const ZERO_WIDTH_SPACE = "&#8203;";
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "`": "&#96;" };

const bytesIn = (text: string): number => Buffer.byteLength(text);

export function clip(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Also shows the characters that reorder or hide text. */
export function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, "\ufffd");
}

function backticksFor(content: string, fewest: number): string {
  let length = fewest;
  for (const [run] of content.matchAll(/`+/g)) length = Math.max(length, run.length + 1);
  return "`".repeat(length);
}

/** GitHub finds mentions, issue numbers and links after it has undone escapes, so those are split instead. */
function escape(text: string): string {
  return text
    .replace(/[\\*_[\]~|$]/g, "\\$&")
    .replace(/[&<>`@#]|:(?=\/\/)|www(?=\.)|GH(?=-\d)/gi, (found) => ENTITIES[found] ?? found + ZERO_WIDTH_SPACE);
}

export function code(text: string): string {
  const content = clip(oneLine(text).trim(), LONGEST_CODE) || " ";
  const ticks = backticksFor(content, 1);
  const padding = ticks.length > 1 ? " " : "";
  return ticks + padding + content + padding + ticks;
}

/** Plain text in which backticks enclose code, as one line of Markdown. */
export function prose(text: string): string {
  const parts = clip(oneLine(text).trim(), LONGEST_PROSE).split(/`([^`]+)`/);
  const isBetweenSpans = (index: number): boolean => index > 0 && index < parts.length - 1;
  return parts
    .map((part, index) => (index % 2 === 1 ? code(part) : escape(part) || (isBetweenSpans(index) ? " " : "")))
    .join("")
    .replace(/^(\d*)([-+=.)])/, "$1\\$2");
}

export function fence(language: string, content: string): string {
  const ticks = backticksFor(content, 3);
  return `${ticks}${language}\n${content}${content === "" || content.endsWith("\n") ? "" : "\n"}${ticks}`;
}

export function link(label: string, url: string | undefined): string {
  return url === undefined ? label : `[${label}](${url})`;
}

export function urlPath(path: string): string {
  const percent = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return Buffer.from(path)
    .toString("latin1")
    .replace(/[^\w./-]/g, percent);
}

/** `label` is our own text, in HTML. */
export function folded(label: string, body: string): string {
  return `<details>\n<summary>${label}</summary>\n\n${body}\n\n</details>`;
}

export function commitName(sha: string): string {
  return sha.slice(0, 7);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export type Block = string | false | undefined;

export function blocks(...parts: Block[]): string {
  return parts.filter(Boolean).join("\n\n");
}

export function fits(text: string, bytes: number): boolean {
  return bytesIn(text) <= bytes;
}

/** Renders items until the bytes are spent, then counts the rest. Cutting only between items keeps Markdown whole. */
export function asManyAsFit<T>(
  items: readonly T[],
  render: (item: T, index: number) => string,
  bytes: number,
  separator = "\n",
): string {
  const rest = (count: number): string => `_…and ${count.toLocaleString("en-US")} more._`;
  const shown: string[] = [];
  let room = bytes - bytesIn(`\n\n${rest(items.length)}`);
  for (const [index, item] of items.entries()) {
    const text = render(item, index);
    room -= bytesIn(text + separator);
    if (room < 0) return blocks(shown.join(separator), rest(items.length - index));
    shown.push(text);
  }
  return shown.join(separator);
}
