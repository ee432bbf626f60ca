import { createRequire } from "node:module";
import type { Script } from "node:vm";

/**
 * Loading and compiling three hundred modules takes longer than checking a small project. So the build joins all that
 * `check` needs into one file, and stores V8's bytecode for it.
 */

// An `import` of these would load every part of them.
const require = createRequire(import.meta.url);
const fs = require("node:fs") as typeof import("node:fs");
const vm = require("node:vm") as typeof import("node:vm");

export const BUNDLE = new URL("../check-bundle.cjs", import.meta.url);
/** A package may have been built elsewhere, and bytecode serves only the Node that made it. */
export const BYTECODE = new URL(
  `../check-bundle.${process.version}-${process.platform}-${process.arch}.bin`,
  import.meta.url,
);

type Main = typeof import("./main.js");

const contentOf = (file: URL): Buffer | undefined => (fs.existsSync(file) ? fs.readFileSync(file) : undefined);

/** Without bytecode that fits, V8 compiles the source. */
export function compileBundle(source: Buffer, cachedData?: Buffer): Script {
  return new vm.Script(source.toString(), { filename: BUNDLE.pathname, cachedData });
}

/** Undefined when run from the sources, which have no bundle. */
export function loadCheckBundle(): Main | undefined {
  const source = contentOf(BUNDLE);
  if (!source) return undefined;
  const start = compileBundle(source, contentOf(BYTECODE)).runInThisContext() as (
    load: NodeJS.Require,
    url: string,
  ) => Main;
  return start(require, BUNDLE.href);
}
