// Reads a compilation database, and has clang compile its units one at a time.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { z } from "zod";
import { kindOfPath } from "../../src/core/paths.js";
import { type Module, readModule } from "./llvm-ir.js";

export interface Unit {
  file: string;
  directory: string;
  flags: string[];
}

const DATABASE = z.array(
  z.object({
    file: z.string(),
    directory: z.string(),
    command: z.string().optional(),
    arguments: z.array(z.string()).optional(),
  }),
);

/** Only the flags that decide what the source means are kept. The others may write files or load plug-ins. */
const TAKES_VALUE = /^-(I|D|U|isystem|iquote|idirafter|include)$/;
const STANDS_ALONE = /^-([IDU].|isystem.|std=|pthread$|m(?!llvm)|f(no-)?(exceptions|rtti|char8_t|(un)?signed-char)$)/;

/** AddressSanitizer's front end marks each global that is initialized dynamically. Its passes never run. */
const EMIT_IR = `-S -emit-llvm -O0 -g -w -fsanitize=address -fno-sanitize-address-use-after-scope
  -Xclang -disable-llvm-passes`.split(/\s+/);

/** Splits a command as a shell does, and expands nothing. */
function wordsOf(command: string): string[] {
  const words = command.match(/(?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|[^\s\\"'])+/g) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(.)|"((?:\\.|[^"\\])*)"|'([^']*)'/g,
      (_, escaped?: string, double?: string, single?: string) =>
        escaped ?? double?.replace(/\\(["\\$`])/g, "$1") ?? single ?? "",
    ),
  );
}

function flagsAmong(words: string[]): string[] {
  return words.filter(
    (word, index) => TAKES_VALUE.test(word) || TAKES_VALUE.test(words[index - 1] ?? "") || STANDS_ALONE.test(word),
  );
}

/** The C++ units in path order. A file that is built twice counts once. */
export function unitsOf(database: string): Unit[] {
  const units = new Map<string, Unit>();
  for (const entry of DATABASE.parse(JSON.parse(readFileSync(database, "utf8")))) {
    const directory = resolve(database, "..", entry.directory);
    const file = resolve(directory, entry.file);
    if (kindOfPath(file) !== "source" || units.has(file)) continue;
    units.set(file, { file, directory, flags: flagsAmong(entry.arguments ?? wordsOf(entry.command ?? "")) });
  }
  return [...units.keys()].sort().flatMap((file) => units.get(file) ?? []);
}

export function evenSample<Item>(items: Item[], count: number): Item[] {
  if (count >= items.length) return items;
  return Array.from({ length: count }).flatMap((_, index) => items[Math.floor((index * items.length) / count)] ?? []);
}

export function findClang(): string {
  const found = ["clang++-19", "clang++"].find((name) => spawnSync(name, ["--version"]).status === 0);
  if (!found) throw new Error("Neither clang++-19 nor clang++ is installed.");
  return found;
}

const hashOf = (data: string | Buffer): string => createHash("sha256").update(data).digest("hex");
const hashOfFile = (path: string): string => (existsSync(path) ? hashOf(readFileSync(path)) : "");

interface CacheEntry {
  /** The hash of each file that the unit read, bar the system's headers. */
  inputs: Record<string, string>;
  module: Module;
}

/** What clang makes of a unit, or its first error. */
export function compile(clang: string, unit: Unit, cacheFolder: string): Module | { error: string } {
  const reader = readFileSync(new URL("llvm-ir.ts", import.meta.url), "utf8");
  const cached = join(cacheFolder, `${hashOf(JSON.stringify([clang, unit, EMIT_IR, reader]))}.json`);
  if (existsSync(cached)) {
    const { inputs, module } = JSON.parse(readFileSync(cached, "utf8")) as CacheEntry;
    if (Object.entries(inputs).every(([path, hash]) => hashOfFile(path) === hash)) return module;
  }
  const scratch = mkdtempSync(join(tmpdir(), "staticwise-oracle-"));
  try {
    const [output, dependencies] = [join(scratch, "unit.ll"), join(scratch, "unit.d")];
    const args = [clang, ...unit.flags, ...EMIT_IR, "-MMD", "-MF", dependencies, "-o", output, unit.file];
    const { status, stderr, error } = spawnSync("nice", args, { cwd: unit.directory, encoding: "utf8" });
    if (status !== 0) return { error: error?.message ?? /^.*error.*$/m.exec(stderr)?.[0] ?? "clang failed" };
    const paths = wordsOf(readFileSync(dependencies, "utf8").replaceAll("\\\n", " "))
      .slice(1)
      .map((path) => resolve(unit.directory, path));
    const entry: CacheEntry = {
      inputs: Object.fromEntries(paths.map((path) => [path, hashOfFile(path)])),
      module: readModule(readFileSync(output, "latin1")),
    };
    mkdirSync(cacheFolder, { recursive: true });
    writeFileSync(cached, JSON.stringify(entry));
    return entry.module;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
