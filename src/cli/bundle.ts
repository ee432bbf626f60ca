import { createRequire } from "node:module";
import type { Script } from "node:vm";

/**
 * Loading and compiling three hundred modules takes longer than checking a small project. So the build joins all that
 * `check` needs into one file, and stores V8's bytecode for the part that most runs use.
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

/** Many runs never use these, so each is loaded when a part of it is first asked for. */
const SELDOM_USED = ["node:child_process", "node:crypto", "node:zlib"];

const load = (name: string): unknown =>
  SELDOM_USED.includes(name)
    ? new Proxy({}, { get: (_, key) => Reflect.get(require(name) as object, key) as unknown })
    : require(name);

export function startBundle(script: Script): Main {
  const start = script.runInThisContext() as (require: typeof load, url: string) => Main;
  return start(Object.assign(load, { resolve: require.resolve }), BUNDLE.href);
}

/** Undefined when run from the sources, which have no bundle. */
export function loadCheckBundle(): Main | undefined {
  const source = contentOf(BUNDLE);
  return source && startBundle(compileBundle(source, contentOf(BYTECODE)));
}
