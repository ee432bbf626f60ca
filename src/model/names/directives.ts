import { append } from "../../core/collections.js";
import type { Name } from "../../frontend/facts/code.js";
import type { SourceFile } from "../files/source-file.js";
import { memoized } from "../reuse/memo.js";
import { survey } from "../reuse/question.js";
import type { Namespace } from "../symbols/namespace.js";
import { enclosingNamespace, qualifiedName } from "../symbols/symbols.js";
import type { NameModel } from "./name-model.js";

/** By path: each `using namespace` at namespace scope that a file has, or gets from its includes. */
const directivesSeenBy = survey(
  "using directives",
  ({ includes, scopes }: NameModel) =>
    (path) => {
      const file = includes.fileAt(path);
      const closure = file && includes.closureOf(file);
      return scopes.directives.filter((directive) => closure?.has(directive.file));
    },
  (entries) => JSON.stringify(entries.map(({ file, scope, fact }) => [file.path, qualifiedName(scope), fact.target])),
);

type Nominations = Map<Namespace, Namespace[]>;

/** A namespace, and then all that its directives bring in, transitively. */
function withNominated(start: Namespace, nominations: Nominations): Namespace[] {
  const all = new Set([start]);
  for (const each of all) for (const target of nominations.get(each) ?? []) all.add(target);
  return [...all];
}

/** General lookup needs the directives, so their own targets are found here, among namespaces and their aliases. */
function targetOf(
  written: Name,
  from: Namespace,
  nominations: Nominations,
  aliases: object[] = [],
): Namespace | undefined {
  const { name, qualifier } = written;
  const owner = qualifier ? targetOf(qualifier, from, nominations, aliases) : from;
  const found = owner && withNominated(owner, nominations).flatMap((each) => each.namespaceNamed(name) ?? [])[0];
  const alias = owner?.entriesNamed(name)?.find(({ fact }) => fact.kind === "alias" && !aliases.includes(fact));
  alias?.file.noteDeclaration(alias.fact);
  if (owner && alias?.fact.kind === "alias" && alias.fact.type.kind === "named")
    return targetOf(alias.fact.type.name, owner, nominations, [...aliases, alias.fact]);
  if (found || qualifier) return found;
  return from.parent ? targetOf(written, from.parent, nominations, aliases) : name === "" ? from : undefined;
}

const nominationsIn = memoized((program: NameModel, file: SourceFile): Nominations => {
  const nominations: Nominations = new Map();
  const pending = new Set(directivesSeenBy(program, file.path));
  // One directive may name a namespace that another brings in, in whichever order the files come.
  for (let left = Infinity; pending.size < left;) {
    left = pending.size;
    for (const entry of pending) {
      const target = targetOf(entry.fact.target, enclosingNamespace(entry.scope), nominations);
      if (target && pending.delete(entry)) append(nominations, enclosingNamespace(entry.scope), target);
    }
  }
  return nominations;
});

/** The namespaces that `using namespace` brings into one, as a file sees it. */
export const nominatedBy = (program: NameModel, namespace: Namespace, file: SourceFile): Namespace[] =>
  withNominated(namespace, nominationsIn(program, file)).slice(1);
