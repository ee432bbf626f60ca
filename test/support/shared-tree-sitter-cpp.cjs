module.exports = globalThis.sharedTreeSitter.cpp;
