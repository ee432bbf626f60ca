import { append, remembered } from "../../core/collections.js";
import { Question } from "../reuse/question.js";
import { type Entry, qualifiedName } from "./symbols.js";

/** The key is a name, in whichever namespace. The answer holds all that lookup reads of a declaration that it passes over. */
const DECLARED = new Question("declared", ({ scopes }, name) => scopes.spellNamesakes(name));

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

  /** Adds what it and the namespaces inside it declare to the spellings by name. */
  spellInto(spellings: Map<string, string>): Map<string, string> {
    const here = qualifiedName(this);
    const add = (name: string, text: string): unknown =>
      spellings.set(name, `${spellings.get(name) ?? ""}${here} ${text}\0`);
    for (const [name, entries] of this.entries) {
      for (const { file, fact, inUnnamedNamespace } of entries)
        add(
          name,
          `${fact.kind === "class" && fact.bodySpan ? "body" : fact.kind}${+inUnnamedNamespace}${+!fact.localTo}${file.path}`,
        );
    }
    for (const [name, inner] of this.namespaces) {
      add(name, inner.name);
      if (inner !== this) inner.spellInto(spellings);
    }
    return spellings;
  }
}
