module.exports = globalThis.sharedTreeSitter.runtime;
