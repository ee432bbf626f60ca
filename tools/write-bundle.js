// The second step of the build. See src/cli/bundle.ts.
import { readFileSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { build } from "esbuild";
import { BUNDLE, BYTECODE, compileBundle } from "../dist/cli/bundle.js";

const dist = fileURLToPath(new URL(".", BUNDLE));

/** Each module goes on finding its neighbours, such as the script of a thread, from its own file. */
const ownUrls = {
  name: "own-urls",
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const inDist = relative(dist, path).replaceAll("\\", "/");
      const url = `new URL(${JSON.stringify(inDist)}, bundleUrl).href`;
      return inDist.startsWith("..")
        ? undefined
        : { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", url) };
    });
    bundler.onResolve({ filter: /\/server\/|commands\/(review|rules|explain)/ }, ({ path }) => ({
      path,
      external: true,
    }));
  },
};

await build({
  entryPoints: [`${dist}cli/main.js`],
  outfile: fileURLToPath(BUNDLE),
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  // Native modules, and what few runs need.
  external: ["tree-sitter-cpp", "tree-sitter-runtime", "piscina", "yaml", "zod", "diff"],
  supported: { "dynamic-import": false },
  banner: { js: '(function (require, bundleUrl) { "use strict"; const module = {};' },
  footer: { js: "return module.exports; })" },
  // Names stay, for the stack of an internal error.
  minifyWhitespace: true,
  plugins: [ownUrls],
  logLevel: "warning",
});

// Every function is compiled now, and none when it is first called.
setFlagsFromString("--no-lazy");
const script = compileBundle(readFileSync(BUNDLE));
setFlagsFromString("--lazy");
writeFileSync(BYTECODE, script.createCachedData());
