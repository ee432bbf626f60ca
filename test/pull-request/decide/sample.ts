const PAGE = { summary: "A static is read too early. More.", whatGoesWrong: "It crashes.", why: "No order is given." };

export function finding(fields = {}) {
  return {
    ...{
      rule: "init-order",
      severity: "error",
      path: "a.cpp",
      line: 1,
      column: 1,
      endLine: fields.line ?? 1,
      endColumn: 2,
    },
    ...{
      message: "`a` may be initialized before `b`",
      consequence: "It can break.",
      fingerprint: "f0",
      trace: [],
      fix: null,
    },
    ...fields,
  };
}

export function presentation(files = {}) {
  return {
    contentOf: (path) => Buffer.from(files[path]),
    explanationOf: () => ({ ...PAGE, whenItIsFine: "Never.", references: "- See [that rule](other-rule.md)" }),
    web: { url: "https://example.invalid/acme/app", commit: "c".repeat(40) },
  };
}

export function fixOf(...edits) {
  const editOf = ([path, line, column, endLine, endColumn, text]) => ({ path, line, column, endLine, endColumn, text });
  return { safety: "safe", title: "Mend it", edits: edits.map(editOf) };
}
