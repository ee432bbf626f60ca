// The second step of the build. See src/cli/bundle.ts.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { BUNDLE } from "../dist/cli/bundle.js";
import { packerSource } from "../dist/frontend/facts/packer-source.js";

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

/** Tree-sitter's two wrappers go on finding their native modules. The grammar's table of node types is large and unused. */
const treeSitter = {
  name: "tree-sitter",
  setup(bundler) {
    bundler.onLoad({ filter: /tree-sitter-cpp.src.node-types\.json$/ }, () => ({ contents: "[]", loader: "json" }));
    bundler.onLoad({ filter: /tree-sitter-(cpp|runtime).(bindings.node.)?index\.js$/ }, ({ path }) => {
      const name = /tree-sitter-\w+(?!.*tree-sitter-)/.exec(path)[0];
      const source = readFileSync(path, "utf8").replaceAll("process.versions.bun", "undefined");
      return { contents: source.replaceAll("__dirname", `folderOf("${name}")`) };
    });
  },
};

/** Generated here, the packers get stored bytecode like any other code. */
const packers = {
  name: "packers",
  setup(bundler) {
    bundler.onLoad({ filter: /facts.packers\.js$/ }, () => ({
      contents: `export const WRITERS = ${packerSource("write")}, READERS = ${packerSource("read")};`,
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
  external: ["*.node", "piscina", "yaml", "zod", "diff"],
  supported: { "dynamic-import": false },
  // Only lru-cache names it, for expiry times that we do not use, and a first look at it loads eleven modules.
  define: { performance: "undefined" },
  banner: {
    js: '(function (require, bundleUrl) { "use strict"; const module = {}; const folderOf = (name) => require("node:path").dirname(require.resolve(name));',
  },
  footer: { js: "return module.exports; })" },
  // Names stay, for the stack of an internal error.
  minifyWhitespace: true,
  plugins: [treeSitter, packers, ownUrls],
  logLevel: "warning",
});
