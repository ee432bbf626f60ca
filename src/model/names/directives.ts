import { survey } from "../reuse/question.js";
import { qualifiedName } from "../symbols/symbols.js";
import type { NameModel } from "./name-model.js";

/** By path: each `using namespace` at namespace scope that a file has, or gets from its includes. */
export const directivesSeenBy = survey(
  "using directives",
  ({ includes, scopes }: NameModel) =>
    (path) => {
      const file = includes.fileAt(path);
      const closure = file && includes.closureOf(file);
      return scopes.directives.filter((directive) => closure?.has(directive.file));
    },
  (entries) => JSON.stringify(entries.map(({ file, scope, fact }) => [file.path, qualifiedName(scope), fact.target])),
);
