export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  testEnvironment: "<rootDir>/test/support/environment.cjs",
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022", transform: { useDefineForClassFields: false } } }] },
  moduleNameMapper: {
    "^(tree-sitter-runtime|tree-sitter-cpp)$": "<rootDir>/test/support/shared-$1.cjs",
    "^(\\.{1,2}/.*)\\.js$": ["$1.ts", "$1.js"],
  },
  // Most suites wait for a compiler or a server, so no core is kept free.
  maxWorkers: "100%",
  testTimeout: 120_000,
};
