import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each folder of src, with the folders that it may import. */
const LAYERS = {
  core: [],
  snapshot: ["core"],
  syntax: ["core"],
  facts: ["core", "syntax"],
  program: ["core", "syntax", "facts"],
  rules: ["core", "syntax", "facts", "program"],
  analysis: ["core", "snapshot", "syntax", "facts", "program", "rules"],
  edits: ["core", "syntax"],
  config: ["core", "syntax", "rules", "analysis"],
  review: ["core", "edits", "config"],
  github: ["core", "snapshot"],
  reviewer: ["core", "snapshot", "syntax", "rules", "analysis", "edits", "config", "review", "github"],
  server: ["core", "snapshot", "analysis", "config", "github", "reviewer"],
  cli: ["core", "snapshot", "syntax", "rules", "analysis", "edits", "config", "review", "github", "reviewer", "server"],
};
const WITHOUT_IO = ["facts", "program", "review"];

function layerRules([layer, allowed]) {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [];
  if (forbidden.length > 0) {
    const message = `${layer}/ may import only: ${allowed.join(", ") || "itself"}.`;
    patterns.push({ regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message });
  }
  if (WITHOUT_IO.includes(layer)) {
    patterns.push({ regex: "^node:(fs|http|https|net|child_process)", message: `${layer}/ does no I/O.` });
  }
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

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
  ...Object.entries(LAYERS).map(layerRules),
);
