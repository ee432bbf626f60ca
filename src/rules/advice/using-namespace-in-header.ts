import { spellName } from "../../frontend/facts/code.js";
import type { SourceFile } from "../../model/files/source-file.js";
import type { Rule } from "../rule.js";
import { code } from "../support/wording.js";
import { mayHoldLiteralSuffixes } from "../../model/guesses/outside-names.js";
import { mayBeFragmentPath } from "../../model/guesses/file-roles.js";

export const usingNamespaceInHeader: Rule = {
  id: "using-namespace-in-header",
  family: "advice",
  severity: "note",
  summary: "`using namespace` at a header's file scope applies to every file that includes it.",

  *check({ scopes }, file) {
    for (const { scope, fact } of scopes.entriesOf(file)) {
      if (fact.kind !== "using" || !fact.directive || scope !== scopes.global) continue;
      const name = spellName(fact.target);
      if (!isHeader(file) || fact.inMacro || mayHoldLiteralSuffixes(name)) continue;
      yield {
        at: file.at(fact),
        message: `${code(`using namespace ${name}`)} is at the file scope of a header`,
        consequence: "Every includer gets all those names, cannot undo it, and may find its own calls ambiguous.",
        symbols: [name],
        trace: [{ at: file.at(fact), note: "this holds to the end of each translation unit that includes the header" }],
      };
    }
  },
};

/** An `.inl` or the like that a single source file includes is a part of that file. */
function isHeader({ kind, path, includedBy }: SourceFile): boolean {
  if (kind === "header" && !mayBeFragmentPath(path)) return true;
  return kind !== "source" && (includedBy.length > 1 || includedBy.some(({ from }) => from.kind === "header"));
}
