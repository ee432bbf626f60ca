import { type Build, summaryOfBuild } from "../../build/build.js";
import { isByDefault, type Item, type Target, type TargetKind } from "../../build/target.js";
import { compareText } from "../../core/collections.js";
import { describeBuild } from "../../pull-request/decide/coverage.js";
import { type Colors, colorsOf, printable } from "../terminal.js";

const WIDTH = 80;
const LABEL_WIDTH = 12;

const KINDS: Record<TargetKind, string> = {
  executable: "executable",
  shared: "shared library",
  module: "plug-in",
  static: "static library",
  object: "object library",
  interface: "interface library",
};

const MEANINGS = {
  perhaps: "only running the build would tell",
  optional: "an option or another platform brings it",
};

const WITHOUT_A_BUILD =
  "`check` still works, and infers the programs from entry points and folders. " +
  "With a compile_commands.json, pass --compile-commands.";

/** Fills lines with whole words. The first line starts with `lead`, and the rest with `indent` spaces. */
function wrapped(lead: string, words: readonly string[], indent = lead.length): string[] {
  const lines: string[] = [];
  let line = lead;
  for (const [index, word] of words.map(printable).entries()) {
    if (index === 0) line += word;
    else if (line.length + word.length < WIDTH) line += ` ${word}`;
    else {
      lines.push(line);
      line = " ".repeat(indent) + word;
    }
  }
  return [...lines, line];
}

const row = (label: string, words: readonly string[]): string[] =>
  words.length > 0 ? wrapped(`  ${label}`.padEnd(LABEL_WIDTH), words) : [];

/** What the default configuration has comes first, and then each doubtful part under its mark. */
function list(label: string, items: readonly Item[]): string[] {
  const valuesWhere = (test: (item: Item) => boolean): string[] => items.filter(test).map(({ value }) => value);
  const parts = [
    valuesWhere(({ presence }) => isByDefault(presence)),
    ...Object.keys(MEANINGS).map((mark) => {
      const values = valuesWhere(({ presence }) => presence === mark);
      return values.length > 0 ? [`[${mark}]`, ...values] : [];
    }),
  ];
  return parts.filter((words) => words.length > 0).flatMap((words, index) => row(index === 0 ? label : "", words));
}

function targetLines(target: Target, { bold }: Colors): string[] {
  const { name, kind, presence, at, standard } = target;
  const notes = [
    target.isOpenEnded && "may hold more than is listed",
    target.hidesSymbols && "hidden visibility",
    target.isAlwaysLinked && "always linked whole",
    target.isInstalled && "installed",
    target.isTest && "a test",
  ].filter(Boolean);
  const links = target.links
    .filter(({ isInherited }) => !isInherited)
    .map((link) => (link.isWholeArchive ? { ...link, value: `${link.value} (whole)` } : link));
  const sources = target.sources.toSorted((left, right) => compareText(left.value, right.value));
  const folders = target.includeFolders.map((item) => ({ ...item, value: item.value || "." }));
  return [
    `${bold(printable(name))}: ${KINDS[kind]}${isByDefault(presence) ? "" : ` [${presence}]`}`,
    ...row("from", [`${at.path}:${at.line}`]),
    ...row("standard", standard ? [standard] : []),
    ...list("sources", sources),
    ...list("links", links),
    ...list("defines", target.defines),
    ...list("includes", folders),
    ...row("notes", notes.join(", ").match(/\S+/g) ?? []),
  ];
}

export function buildAsText(build: Build, shown: readonly Target[], colors = colorsOf(process.stdout)): string {
  const targets = shown.map((target) => targetLines(target, colors).join("\n"));
  const legend = Object.entries(MEANINGS)
    .filter(([mark]) => targets.some((text) => text.includes(`[${mark}]`)))
    .map(([mark, meaning]) => colors.dim(`[${mark}]: ${meaning}`));
  const unread = build.unread.flatMap(({ path, line, reason }) =>
    wrapped("  ", [`${path}:${line}:`, ...reason.split(" ")], 4),
  );
  const none = `${unread.length > 0 ? "No target could be read" : "No build was found"}. ${WITHOUT_A_BUILD}`;
  const summary = build.targets.length > 0 ? describeBuild(summaryOfBuild(build), (path) => path) : none;
  const closing = [...legend, ...wrapped("", summary.split(" ")).map((line) => colors.bold(line))];
  const notRead = unread.length > 0 ? [[colors.bold("Not read:"), ...unread].join("\n")] : [];
  return `${[...targets, ...notRead, closing.join("\n")].join("\n\n")}\n`;
}
