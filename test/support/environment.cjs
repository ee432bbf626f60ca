const { TestEnvironment } = require("jest-environment-node");

// tree-sitter's native module breaks when a second test file loads it again, so all files share one copy.
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.sharedTreeSitter = { runtime: require("tree-sitter-runtime"), cpp: require("tree-sitter-cpp") };
  }
};
