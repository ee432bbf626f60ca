import { append, remembered } from "../../core/collections.js";
import { Question } from "../reuse/question.js";
import type { ScopeModel } from "./scope-model.js";
import { type Entry, qualifiedName } from "./symbols.js";

/** What each namespace declares under a name, in as much detail as lookup needs to skip a declaration. */
const DECLARED = new Question("declared", ({ scopes }: ScopeModel, name) => scopes.spellNamesakes(name));

/** Unnamed and inline namespaces are merged into the one around them. */
export class Namespace {
  readonly kind = "namespace";
  private readonly entries = new Map<string, Entry[]>();
  private readonly namespaces = new Map<string, Namespace>();

  constructor(
    readonly name: string,
    readonly parent: Namespace | undefined,
  ) {}

  add(name: string, entry: Entry): void {
    append(this.entries, name, entry);
  }

  open(name: string, inline: boolean | undefined): Namespace {
    return remembered(this.namespaces, name, () => (inline ? this : new Namespace(name, this)));
  }

  /** The declarations that introduce a name here. */
  entriesNamed(name: string): readonly Entry[] | undefined {
    DECLARED.note(name);
    return this.entries.get(name);
  }

  namespaceNamed(name: string): Namespace | undefined {
    DECLARED.note(name);
    return this.namespaces.get(name);
  }

  /** Adds this namespace, and those inside it, to an index of who declares each name. */
  indexInto(byName: Map<string, Namespace[]>): Map<string, Namespace[]> {
    for (const name of this.entries.keys()) append(byName, name, this);
    for (const [name, inner] of this.namespaces) {
      if (!this.entries.has(name)) append(byName, name, this);
      if (inner !== this) inner.indexInto(byName);
    }
    return byName;
  }

  /** Its declarations of a name as text, for comparing two revisions. */
  spell(name: string): string {
    let spelled = `${qualifiedName(this)} ${this.namespaces.get(name)?.name}`;
    for (const { file, fact, inUnnamedNamespace } of this.entries.get(name) ?? []) {
      const kind = fact.kind === "class" && fact.bodySpan ? "body" : fact.kind;
      spelled += `\0${kind}${+inUnnamedNamespace}${+!fact.localTo}${file.path}`;
    }
    return spelled;
  }
}
