import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { FileReader } from "../../src/analysis/file-reader.js";
import { gather } from "../../src/analysis/gather.js";
import { loadProgram } from "../../src/analysis/load-program.js";
import { FolderSnapshot } from "../../src/snapshot/folder.js";
import { ClangGraph } from "./clang-graph.js";
import { compare, type Comparison, type Kinds, type Score } from "./compare.js";
import { compile, evenSample, findClang, unitsOf } from "./units.js";

export interface OracleOptions {
  /** The repository. By default the one that CMake configured the folder from, or else the folder itself. */
  source?: string;
  /** How many units to compile, spread evenly over the paths. */
  sample?: number;
  cache: string;
}

export interface OracleResult extends Comparison {
  units: { listed: number; compiled: number; failed: string[] };
}

function sourceOf(folder: string): string {
  const cache = join(folder, "CMakeCache.txt");
  const text = existsSync(cache) ? readFileSync(cache, "utf8") : "";
  return /^CMAKE_HOME_DIRECTORY:\w+=(.+)$/m.exec(text)?.[1] ?? folder;
}

/** Compares the model with clang. The model is told nothing of the build, as in a real check. */
export async function runOracle(folder: string, options: OracleOptions): Promise<OracleResult> {
  const root = realpathSync(options.source ?? sourceOf(folder));
  const listed = unitsOf(join(folder, "compile_commands.json"));
  const clang = findClang();
  const failed: string[] = [];
  const modules = evenSample(listed, options.sample ?? Infinity).flatMap((unit) => {
    const module = compile(clang, unit, options.cache);
    if ("error" in module) failed.push(`${relative(root, unit.file)}: ${module.error}`);
    return "error" in module ? [] : module;
  });
  const reader = new FileReader(1);
  const gathered = await gather(new FolderSnapshot(root), reader);
  const { program } = await loadProgram(gathered, { standard: undefined, macros: {} }, reader);
  const paths = new Set(gathered.sources.map(({ blob }) => blob.path));
  const graph = new ClangGraph(modules, root, (path) => paths.has(path));
  return { units: { listed: listed.length, compiled: modules.length, failed }, ...compare(program, graph) };
}

const share = (found: number, total: number): string =>
  `${found} of ${total}${total > 0 ? ` (${((100 * found) / total).toFixed(1)}%)` : ""}`;

function linesOfKinds(title: string, kinds: Kinds, examples: number): string[] {
  const commonest = [...kinds].sort(([, first], [, second]) => second.length - first.length);
  return [
    `  ${title}: ${[...kinds.values()].flat().length}`,
    ...commonest.flatMap(([kind, all]) => [
      `    ${String(all.length).padStart(5)}  ${kind}`,
      ...evenSample(all, examples).map((example) => `             ${example}`),
    ]),
  ];
}

export function describeResult({ units, calls, unwinding, statics }: OracleResult, examples: number): string {
  const details = ({ missed, extra }: Score): string[] => [
    ...linesOfKinds("missed", missed, examples),
    ...linesOfKinds("claimed by us alone", extra, examples),
  ];
  return [
    `Units: ${units.compiled} compiled and ${units.failed.length} failed, of ${units.listed} listed`,
    ...units.failed.map((failure) => `  ${failure}`),
    `Direct calls: ${share(calls.found, calls.total)}`,
    `  with those made only while unwinding: ${share(calls.found + unwinding.found, calls.total + unwinding.total)}`,
    ...details(calls),
    `Dynamic statics: ${share(statics.found, statics.total)}`,
    ...details(statics),
  ].join("\n");
}
