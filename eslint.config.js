import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const FRONTEND = ["frontend/syntax", "frontend/facts"];
/** Lowest first. Each may import those before it. */
const MODEL = [
  "reuse",
  "budget",
  "files",
  "ledger",
  "symbols",
  "library",
  "guesses",
  "names",
  "types",
  "linking",
  "evaluate",
  "usage",
  "summaries",
  "lifetime",
  "odr",
  "singletons",
  "threads",
].map((folder) => `model/${folder}`);
const PROGRAM = "model/program";
const PULL_REQUEST = ["pull-request/decide", "pull-request/run"];
const SHARED = ["core", "snapshot", "build", "frontend/syntax", "rules", "analysis", "edits", "config", "github"];

/** Each part of src, with the parts that it may import. */
const LAYERS = {
  core: [],
  snapshot: ["core"],
  build: ["core"],
  "frontend/syntax": ["core"],
  "frontend/facts": ["core", "frontend/syntax"],
  ...Object.fromEntries(
    MODEL.map((folder, index) => [folder, ["core", "build", ...FRONTEND, ...MODEL.slice(0, index)]]),
  ),
  [PROGRAM]: ["core", "build", ...MODEL],
  rules: ["core", "build", ...FRONTEND, ...MODEL, PROGRAM],
  analysis: ["core", "snapshot", "build", ...FRONTEND, ...MODEL, PROGRAM, "rules"],
  edits: ["core", "frontend/syntax"],
  config: ["core", "frontend/syntax", "rules", "analysis"],
  github: ["core", "snapshot"],
  "pull-request/decide": ["core", "edits", "config"],
  "pull-request/run": [...SHARED, "pull-request/decide"],
  server: ["core", "snapshot", "analysis", "config", "github", "pull-request/run"],
  cli: [...SHARED, ...PULL_REQUEST, "server"],
};
const WITHOUT_IO = ["build", "frontend/facts", ...MODEL, PROGRAM, "pull-request/decide"];

const SOURCE = fileURLToPath(new URL("src", import.meta.url));
const inSource = (file) => relative(SOURCE, file).replaceAll(sep, "/");
const layerOf = (path) =>
  Object.keys(LAYERS).find((layer) => path.startsWith(`${layer}/`) || path.startsWith(`${layer}.`));
/** A rule is one file or one folder in its family's folder. */
const ruleOf = (path) => /^rules\/(?!support\/)[^/]+\/([^/.]+)/.exec(path)?.[1];

function faultOf(file, specifier) {
  const from = inSource(file);
  const layer = layerOf(from);
  if (layer === undefined) return `${from} is in no layer. Add its folder to LAYERS.`;
  if (!specifier.startsWith(".")) {
    const doesIo = /^node:(fs|http|https|net|child_process)/.test(specifier);
    return doesIo && WITHOUT_IO.includes(layer) ? `${layer} does no I/O.` : undefined;
  }
  const to = inSource(resolve(dirname(file), specifier));
  if (layerOf(to) !== layer && !LAYERS[layer].includes(layerOf(to))) {
    return `${layer} may import only: ${LAYERS[layer].join(", ") || "itself"}.`;
  }
  const isForeign = ruleOf(to) !== undefined && ruleOf(to) !== ruleOf(from) && from !== "rules/catalogue.ts";
  return isForeign ? `This is private to ${ruleOf(to)}. What rules share belongs in rules/support.` : undefined;
}

const layers = {
  create: (context) => ({
    "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration"({ source }) {
      const message = typeof source?.value === "string" && faultOf(context.filename, source.value);
      if (message) context.report({ node: source, message });
    },
  }),
};

export default typescript.config(
  { ignores: ["dist", "build", "coverage"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.ts"], extends: [typescript.configs.strict] },
  {
    files: ["src/**/*.ts", "tools/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
      "@typescript-eslint/no-unsafe-return": "error",
    },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  { files: ["src/**/*.ts"], plugins: { staticwise: { rules: { layers } } }, rules: { "staticwise/layers": "error" } },
);
