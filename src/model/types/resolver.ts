import { copyWith, only } from "../../core/collections.js";
import type { Name, TypeSyntax } from "../../frontend/facts/code.js";
import type { AliasFact, ClassFact, FunctionFact } from "../../frontend/facts/facts.js";
import type { Found } from "../names/lookup.js";
import { Memo } from "../reuse/memo.js";
import { isInTemplate, NO_BINDINGS, type Site, siteOf } from "../symbols/site.js";
import type {
  ClassSymbol,
  Entry,
  FunctionDeclaration,
  VariableDeclaration,
  VariableSymbol,
} from "../symbols/symbols.js";
import {
  type Bindings,
  bindingsKey,
  type ClassType,
  isClass,
  partsOf,
  type Type,
  typeKey,
  UNKNOWN,
} from "../symbols/type.js";
import { matchAll, toDeduce } from "./deduction.js";
import { libraryType, memberTypeOf } from "./outside-types.js";
import type { TypeModel } from "./type-model.js";

const NO_TYPES: Type[] = [];

export function withAuto(syntax: TypeSyntax): boolean {
  return syntax.kind === "auto" || ("to" in syntax && withAuto(syntax.to));
}

/** Turns types as written into types. */
export class TypeResolver {
  private readonly bases = new Memo<string | ClassSymbol, Type[]>();

  private readonly parameterTypes = new Memo<FunctionDeclaration, Type[]>();
  private readonly returnTypes = new Memo<FunctionDeclaration, Type>();
  private readonly variableTypes = new Memo<VariableDeclaration, Type>();
  /** The aliases and `decltype`s being resolved. Broken code and namesakes can make one stand for itself. */
  private readonly resolving: { source: object; bindings: Bindings }[] = [];

  constructor(private readonly program: TypeModel) {}

  /** `deduced` is the type of the initializer, for `auto`. */
  resolve(syntax: TypeSyntax, site: Site, deduced: Type = UNKNOWN): Type {
    const type = this.resolveUnqualified(syntax, site, deduced);
    if ((!syntax.const && !syntax.volatile) || type.kind === "reference") return type;
    return copyWith(type, { const: type.const || syntax.const, volatile: type.volatile || syntax.volatile });
  }

  private resolveUnqualified(syntax: TypeSyntax, site: Site, deduced: Type): Type {
    switch (syntax.kind) {
      case "builtin":
        return { kind: "builtin", name: syntax.name };
      case "named": {
        const bound = syntax.name.qualifier ? undefined : site.bindings.get(syntax.name.name);
        return bound ?? this.ofFound(this.program.lookup.find(syntax.name, site, true), syntax.name, site);
      }
      case "auto":
        return deduced.kind === "array" ? { kind: "pointer", to: deduced.to } : { ...deduced, const: false };
      case "pointer":
        if (syntax.to.kind === "auto" && "to" in deduced)
          return { kind: "pointer", to: { ...deduced.to, const: deduced.to.const || syntax.to.const } };
        return { kind: "pointer", to: this.resolve(syntax.to, site) };
      case "reference": {
        const to =
          syntax.to.kind === "auto"
            ? { ...deduced, const: deduced.const || syntax.to.const }
            : this.resolve(syntax.to, site);
        if (to.kind === "reference") return { ...to, rvalue: to.rvalue && syntax.rvalue };
        return { kind: "reference", to, rvalue: syntax.rvalue };
      }
      case "array":
        return { kind: "array", to: this.resolve(syntax.to, site), size: syntax.size };
      case "function":
        return { kind: "function", returns: this.resolve(syntax.returns, site) };
      case "decltype": {
        const symbol =
          syntax.operand.kind === "name" ? only(this.program.lookup.find(syntax.operand, site).symbols) : undefined;
        return symbol?.kind === "variable" ? this.unlessCircular(syntax, site, () => this.ofVariable(symbol)) : UNKNOWN;
      }
      case "value":
        return { kind: "value", text: syntax.text };
      case "unknown":
        return UNKNOWN;
    }
  }

  private unlessCircular(source: object, { file, offset, bindings }: Site, resolve: () => Type): Type {
    const { resolving, program } = this;
    const isAgain = resolving.some((at) => at.source === source && bindingsKey(at.bindings) === bindingsKey(bindings));
    if (isAgain || program.budget.isOver("nestedAliases", resolving.length, { file, start: offset })) return UNKNOWN;
    resolving.push({ source, bindings });
    const type = resolve();
    resolving.pop();
    return type;
  }

  argumentsOf({ args }: Name, site: Site): Type[] {
    return args?.map((syntax) => this.resolve(syntax, site)) ?? NO_TYPES;
  }

  /** Adds a template's arguments to those of the classes around it. One that is not given gets its default. */
  bind(entry: Entry<ClassFact | AliasFact | FunctionFact>, args: (Type | undefined)[], outer: Bindings): Bindings {
    const { fact, file, scope } = entry;
    const bindings = new Map(outer);
    fact.templates?.at(-1)?.forEach((name, index) => {
      const written = args[index] ? undefined : fact.templateParameters?.[index]?.default;
      const site = written && siteOf(entry, scope, bindings);
      const type = site ? this.unlessCircular(written, site, () => this.resolve(written, site)) : args[index];
      // A recursive template makes ever larger arguments. Bounding their shape keeps its instances few.
      const isOver = type && this.program.budget.isOver("argumentShape", growthOf(type), file.at(fact));
      if (type) bindings.set(name, isOver ? UNKNOWN : type);
      else bindings.delete(name);
    });
    return bindings;
  }

  /** The type that a looked-up name stands for. `declares` is set for the `A<T>` of `void A<T>::f() {}`. */
  ofFound({ symbols, bindings, external, owner }: Found, name: Name, site: Site, declares = false): Type {
    const args = this.argumentsOf(name, site);
    if (owner && !name.args) return memberTypeOf(owner, name.name);
    if (external !== undefined) return libraryType(external, args);
    const classes = symbols.filter((symbol) => symbol.kind === "class");
    if (classes.length > 0 && name.args) return this.instanceOf(classes, args, bindings, declares);
    const sole = only(preferred(classes, site));
    if (sole) return this.ofClass(sole, bindings);
    const types = symbols.map((symbol): Type => {
      if (symbol.kind === "enum") return { kind: "enum", entry: symbol.entry };
      if (symbol.kind !== "alias") return UNKNOWN;
      const { entry } = symbol;
      const inner = siteOf(entry, entry.scope, this.bind(entry, args, bindings));
      return this.unlessCircular(entry, inner, () => this.resolve(entry.fact.type, inner));
    });
    const [first = UNKNOWN] = types;
    return types.every((type) => typeKey(type) === typeKey(first)) ? first : UNKNOWN;
  }

  /** The specialization that the arguments select, or else the primary template. */
  private instanceOf(classes: ClassSymbol[], written: Type[], outer: Bindings, declares: boolean): Type {
    const primary = only(classes.filter(({ entry }) => !entry.fact.args));
    const instance = primary && this.ofClass(primary, this.bind(primary.entry, written, outer));
    const defaults = primary?.entry.fact.templates?.at(-1)?.slice(written.length) ?? [];
    const args = [...written, ...defaults.flatMap((name) => instance?.bindings.get(name) ?? [])];
    const possible: Type[] = [];
    for (const symbol of classes.filter(({ entry }) => entry.fact.args)) {
      const { entry } = symbol;
      const [site, deduced] = [siteOf(entry), toDeduce(entry.fact.templates?.at(-1))];
      // The arguments of a specialization may name its own template.
      const pattern = (entry.fact.args ?? []).map((each) =>
        this.unlessCircular(primary ?? symbol, site, () => this.resolve(each, site)),
      );
      const fits = pattern.length === args.length ? matchAll(pattern, args, deduced) : undefined;
      const type = fits ? this.ofClass(symbol, this.bind(entry, [...deduced.values()], outer)) : UNKNOWN;
      if (pattern.map(typeKey).join() === written.map(typeKey).join()) return fits ? type : this.ofClass(symbol, outer);
      if (fits !== false && !declares) possible.push(type);
    }
    return (possible.length > 0 ? only(possible) : instance) ?? UNKNOWN;
  }

  /** Keeps those of `bindings` that are parameters of the class or of one around it. */
  ofClass(symbol: ClassSymbol, bindings = NO_BINDINGS): ClassType {
    if (isInTemplate(symbol))
      return { kind: "class", symbol, bindings: siteOf(symbol.entry, symbol, bindings).bindings };
    return (symbol.plainType ??= { kind: "class", symbol, bindings: NO_BINDINGS });
  }

  basesOf({ symbol, bindings }: ClassType): Type[] {
    const { entry } = symbol;
    if (entry.fact.bases.length === 0) return [];
    const key = bindings.size > 0 ? `${symbol.id}:${bindingsKey(bindings)}` : symbol;
    const resolveBases = (): Type[] => {
      // Bases are looked up around the class, where its own name means itself and no namesake.
      const own = new Map(siteOf(entry, symbol, bindings).bindings);
      if (!entry.fact.templates) own.set(symbol.name, this.ofClass(symbol, bindings));
      const site = { file: entry.file, scope: symbol.parent, bindings: own, offset: entry.fact.nameSpan.end };
      const bases = entry.fact.bases.map(({ name }) => this.resolve({ kind: "named", name }, site));
      return bases.map((base) => (isClass(base, symbol) ? UNKNOWN : base));
    };
    return this.bases.get(key, resolveBases, []);
  }

  ofVariable(variable: VariableSymbol | { kind: "local"; type: Type }, bindings = NO_BINDINGS): Type {
    return variable.kind === "local" ? variable.type : this.ofDeclaration(variable.first, bindings);
  }

  ofDeclaration(declaration: VariableDeclaration, bindings = NO_BINDINGS): Type {
    const compute = (): Type => {
      const { type: syntax } = declaration.fact;
      const deduced = withAuto(syntax) ? this.program.typeOfInitializer(declaration) : undefined;
      const type = this.resolve(syntax, siteOf(declaration, declaration.symbol.parent, bindings), deduced);
      return declaration.has("constexpr") ? { ...type, const: true } : type;
    };
    // The initializer behind an `auto` may be under evaluation now, and known later.
    const mayVary = bindings.size > 0 || withAuto(declaration.fact.type);
    return mayVary ? compute() : this.variableTypes.get(declaration, compute);
  }

  parametersOf(declaration: FunctionDeclaration, bindings = NO_BINDINGS): Type[] {
    const compute = (): Type[] => {
      const site = siteOfFunction(declaration, bindings);
      return declaration.signature.parameters.map(({ type }) => asParameter(this.resolve(type, site)));
    };
    return bindings.size > 0 ? compute() : this.parameterTypes.get(declaration, compute);
  }

  returnOf(declaration: FunctionDeclaration, bindings = NO_BINDINGS, deduced?: Type): Type {
    const compute = (): Type =>
      this.resolve(declaration.signature.returns, siteOfFunction(declaration, bindings), deduced);
    return bindings.size > 0 || deduced ? compute() : this.returnTypes.get(declaration, compute);
  }
}

/** How often a template is found inside itself within a type, or a name among its own qualifiers. */
function growthOf(type: Type, around: unknown[] = []): number {
  const own = type.kind === "class" ? type.symbol : type.kind === "external" ? type.name : type.kind;
  const names = type.kind === "external" ? type.name.split("::") : [];
  const repeats = Number(around.includes(own)) + names.length - new Set(names).size;
  return partsOf(type).reduce((sum, part) => sum + growthOf(part, [...around, own]), repeats);
}

/** A parameter written as an array or a function is a pointer. */
export function asParameter(type: Type): Type {
  if (type.kind === "array") return { kind: "pointer", to: type.to };
  return type.kind === "function" ? { kind: "pointer", to: type } : type;
}

/** A friend defined in a class sees that class's names, though it belongs to the namespace. */
export function siteOfFunction(declaration: FunctionDeclaration, bindings: Bindings): Site {
  return siteOf(
    declaration,
    declaration.scope.kind === "class" ? declaration.scope : declaration.symbol.parent,
    bindings,
  );
}

/** Of namesakes: the template rather than its specializations, the file's own, and that of the default build. */
function preferred(classes: ClassSymbol[], site: Site): ClassSymbol[] {
  if (classes.length < 2) return classes;
  const preferences = [
    ({ entry }: ClassSymbol): boolean => !entry.fact.args,
    ({ entry }: ClassSymbol): boolean => entry.fact.localTo !== undefined,
    ({ entry }: ClassSymbol): boolean => entry.file === site.file,
    ({ entry }: ClassSymbol): boolean => entry.fact.condition?.isDefault ?? true,
  ];
  return preferences.reduce(
    (left, prefers) => (left.length > 1 && left.some(prefers) ? left.filter(prefers) : left),
    classes,
  );
}
