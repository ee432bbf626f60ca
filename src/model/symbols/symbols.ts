import { append } from "../../core/collections.js";
import type { Body, Initializer, Signature } from "../../frontend/facts/code.js";
import type {
  AliasFact,
  ClassFact,
  Declaration,
  EnumFact,
  FunctionFact,
  VariableFact,
} from "../../frontend/facts/facts.js";
import { unpack } from "../../frontend/facts/packing.js";
import type { Location, SourceFile } from "../files/source-file.js";
import type { ClassType } from "./type.js";
import type { Namespace } from "./namespace.js";

/** One declaration, and where it is written. */
export interface Entry<Fact extends Declaration = Declaration> {
  readonly fact: Fact;
  readonly file: SourceFile;
  /** The scope around its text. For `int A::x;` that is not `A`. */
  readonly scope: Scope;
  readonly inUnnamedNamespace: boolean;
}

/** One definition of a class. Namesakes in other files or `#if` arms are other symbols. */
export class ClassSymbol {
  readonly kind = "class";
  readonly name: string;
  /** Declarations by the name that they introduce here. */
  readonly entries = new Map<string, Entry[]>();
  /** What the class holds, in order. */
  readonly members: Entry[] = [];
  /** For `class A::B {}` this becomes `A` once that has been looked up. */
  parent: Scope;
  /** Its type, if it is no template. The type resolver keeps it here. */
  plainType: ClassType | undefined;
  private spelled: string | undefined;

  constructor(
    readonly entry: Entry<ClassFact>,
    readonly id: number,
  ) {
    this.name = entry.fact.name;
    this.parent = entry.scope;
  }

  add(name: string, entry: Entry): void {
    append(this.entries, name, entry);
  }

  entriesNamed(name: string): readonly Entry[] | undefined {
    return this.entries.get(name);
  }

  get qualifiedName(): string {
    return (this.spelled ??= qualifiedName(this));
  }

  get location(): Location {
    return this.entry.file.at(this.entry.fact.nameSpan);
  }
}

export type Scope = Namespace | ClassSymbol;

abstract class EntityDeclaration<Fact extends VariableFact | FunctionFact> implements Entry<Fact> {
  readonly fact: Fact;
  readonly file: SourceFile;
  readonly scope: Scope;
  readonly inUnnamedNamespace: boolean;

  constructor(entry: Entry<Fact>) {
    ({ fact: this.fact, file: this.file, scope: this.scope, inUnnamedNamespace: this.inUnnamedNamespace } = entry);
  }

  has(specifier: string): boolean {
    return this.fact.specifiers.includes(specifier);
  }

  get location(): Location {
    return this.file.at(this.fact.nameSpan);
  }
}

export class VariableDeclaration extends EntityDeclaration<VariableFact> {
  private unpacked: Initializer | undefined;

  constructor(
    entry: Entry<VariableFact>,
    readonly symbol: VariableSymbol,
  ) {
    super(entry);
  }

  get initializer(): Initializer | undefined {
    const { initializer } = this.fact;
    return initializer === undefined
      ? undefined
      : (this.unpacked ??= unpack(this.file.packedFor(), "initializer", initializer));
  }

  /** An in-class `static constexpr` member is one only from C++17, so it is not counted here. */
  get isDefinition(): boolean {
    if (this.scope.kind === "class") return this.has("inline");
    if (this.fact.initializer !== undefined) return true;
    return !this.has("extern") && this.fact.templates?.at(-1)?.length !== 0;
  }
}

export class FunctionDeclaration extends EntityDeclaration<FunctionFact> {
  private unpackedSignature: Signature | undefined;
  private unpackedBody: Body | undefined;

  constructor(
    entry: Entry<FunctionFact>,
    /** Replaced when this turns out to redeclare an earlier function. */
    public symbol: FunctionSymbol,
  ) {
    super(entry);
  }

  get signature(): Signature {
    return (this.unpackedSignature ??= unpack(this.file.packedFor(), "signature", this.fact.signature));
  }

  get body(): Body | undefined {
    return (this.unpackedBody = this.peekAtBody());
  }

  /** Unpacks the body without keeping it in memory, so its nodes may differ from those of `body`. */
  peekAtBody(): Body | undefined {
    const { body } = this.fact;
    const packed = this.file.packedFor(this.fact);
    return this.unpackedBody ?? (body === undefined ? undefined : unpack(packed, "body", body));
  }

  get isDefinition(): boolean {
    return this.fact.body !== undefined;
  }

  /** `template <> void f(int)`, or a member that is defined for one instance of its class. */
  get isSpecialization(): boolean {
    return this.fact.templates?.at(-1)?.length === 0;
  }

  is(qualifier: "const" | "override" | "final" | "pure" | "default" | "delete"): boolean {
    return this.fact.qualifiers?.includes(qualifier) ?? false;
  }
}

abstract class Entity<Declared extends VariableDeclaration | FunctionDeclaration> {
  /** For a member, the one in the class is first. */
  readonly declarations: Declared[] = [];

  constructor(
    readonly name: string,
    readonly parent: Scope,
    /** With internal linkage, each file has a symbol of its own. */
    readonly isInternal: boolean,
  ) {}

  get first(): Declared {
    const [first] = this.declarations;
    if (!first) throw new Error(`${this.name} has no declaration`);
    return first;
  }

  /** More than one when they are in other `#if` arms, other programs or specializations. */
  get definitions(): Declared[] {
    return this.declarations.filter((declaration) => declaration.isDefinition);
  }

  /** Whether any declaration has this specifier. */
  has(specifier: string): boolean {
    return this.declarations.some((declaration) => declaration.has(specifier));
  }

  get notes(): string[] {
    return this.declarations.flatMap(({ fact }) => fact.notes ?? []);
  }
}

export type Storage = "static" | "thread" | "automatic" | "field";

/** A variable at namespace scope, a static data member or a field. */
export class VariableSymbol extends Entity<VariableDeclaration> {
  readonly kind = "variable";
  isThreadLocal = false;

  get storage(): Storage {
    if (this.isThreadLocal) return "thread";
    return this.parent.kind === "class" && !this.first.has("static") ? "field" : "static";
  }

  get location(): Location {
    return (this.definitions[0] ?? this.first).location;
  }
}

/** One overload. */
export class FunctionSymbol extends Entity<FunctionDeclaration> {
  readonly kind = "function";

  get isConstructor(): boolean {
    return this.parent.kind === "class" && this.parent.name === this.name;
  }

  get isDestructor(): boolean {
    return this.name.startsWith("~");
  }

  /** Whether it is called on an object. */
  get hasThis(): boolean {
    return this.parent.kind === "class" && !this.first.has("static");
  }
}

export type NameSymbol =
  | Scope
  | VariableSymbol
  | FunctionSymbol
  | { kind: "enum" | "enumerator"; entry: Entry<EnumFact> }
  | { kind: "alias"; entry: Entry<AliasFact> };

/** `ns::Class::name`. */
export function qualifiedName({ name, parent }: { name: string; parent: Scope | undefined }): string {
  const shown = name.startsWith("(unnamed") ? "(unnamed)" : name;
  return parent?.parent ? `${qualifiedName(parent)}::${shown}` : shown;
}

/** `Class::name`, as people write it in prose. */
export function displayName({ name, parent }: { name: string; parent: Scope | undefined }): string {
  return parent?.kind === "class" && !parent.name.startsWith("(") ? `${parent.name}::${name}` : name;
}

export function enclosingNamespace(scope: Scope): Namespace {
  return scope.kind === "namespace" ? scope : enclosingNamespace(scope.parent);
}

/** The class and those around it, innermost first. */
export function enclosingClasses(scope: Scope): ClassSymbol[] {
  return scope.kind === "class" ? [scope, ...enclosingClasses(scope.parent)] : [];
}

export const functionsAmong = (symbols: NameSymbol[]): FunctionSymbol[] =>
  symbols.filter((symbol) => symbol.kind === "function");
