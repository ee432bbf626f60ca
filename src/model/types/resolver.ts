import { copyWith, only } from "../../core/collections.js";
import type { Name, TypeSyntax } from "../../frontend/facts/code.js";
import { libraryType } from "../library/library-types.js";
import type { Found } from "../names/lookup.js";
import { Memo } from "../reuse/memo.js";
import { isInTemplate, NO_BINDINGS, type Site, siteOf } from "../symbols/site.js";
import type { ClassSymbol, FunctionDeclaration, VariableDeclaration, VariableSymbol } from "../symbols/symbols.js";
import {
  type Bindings,
  bindingsKey,
  type ClassType,
  isConcrete,
  type Type,
  typeKey,
  UNKNOWN,
  withoutReference,
} from "../symbols/type.js";
import type { TypeModel } from "./type-model.js";

const NO_TYPES: Type[] = [];
const DEEPEST_TYPE = 40;

/** Recursive templates make ever longer arguments. Past this size an argument counts as unknown. */
const LONGEST_ARGUMENT = 300;

export function withAuto(syntax: TypeSyntax): boolean {
  return syntax.kind === "auto" || ("to" in syntax && withAuto(syntax.to));
}

/** Turns types as written into types. */
export class TypeResolver {
  private readonly bases = new Memo<string | ClassSymbol, Type[]>();

  private readonly parameterTypes = new Memo<FunctionDeclaration, Type[]>();
  private readonly returnTypes = new Memo<FunctionDeclaration, Type>();
  private readonly variableTypes = new Memo<VariableDeclaration, Type>();
  private depth = 0;

  constructor(private readonly program: TypeModel) {}

  /** `deduced` is the type of the initializer, for `auto`. */
  resolve(syntax: TypeSyntax, site: Site, deduced: Type = UNKNOWN): Type {
    if (this.depth > DEEPEST_TYPE) return UNKNOWN;
    this.depth++;
    const type = this.resolveUnqualified(syntax, site, deduced);
    this.depth--;
    if (!syntax.const && !syntax.volatile) return type;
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
        return { kind: "reference", to: withoutReference(to), rvalue: syntax.rvalue };
      }
      case "array":
        return { kind: "array", to: this.resolve(syntax.to, site), size: syntax.size };
      case "function":
        return { kind: "function", returns: this.resolve(syntax.returns, site) };
      case "decltype": {
        const symbol =
          syntax.operand.kind === "name" ? only(this.program.lookup.find(syntax.operand, site).symbols) : undefined;
        return symbol?.kind === "variable" ? this.ofVariable(symbol) : UNKNOWN;
      }
      case "value":
        return { kind: "value", text: syntax.text };
      case "unknown":
        return UNKNOWN;
    }
  }

  argumentsOf({ args }: Name, site: Site): Type[] {
    if (!args) return NO_TYPES;
    return args.map((syntax) => {
      const type = this.resolve(syntax, site);
      return typeKey(type).length > LONGEST_ARGUMENT ? UNKNOWN : type;
    });
  }

  /** The type that a looked-up name stands for. `declares` is set for the `A<T>` of `void A<T>::f() {}`. */
  ofFound({ symbols, bindings, external }: Found, name: Name, site: Site, declares = false): Type {
    const args = this.argumentsOf(name, site);
    if (external !== undefined) return libraryType(external, args);
    const sole = only(symbols);
    if (sole?.kind === "class" && !name.args) return this.ofClass(sole, bindings);
    const classes = symbols.filter((symbol) => symbol.kind === "class");
    if (classes.length > 0) {
      const symbol = name.args ? this.specializationFor(classes, args, declares) : only(preferred(classes, site));
      if (!symbol) return UNKNOWN;
      const own = name.args && !symbol.entry.fact.args ? bind(symbol.entry.fact.templates?.at(-1), args) : [];
      return this.ofClass(symbol, own.length > 0 ? new Map([...bindings, ...own]) : bindings);
    }
    const types = symbols.map((symbol): Type => {
      if (symbol.kind === "enum") return { kind: "enum", entry: symbol.entry };
      if (symbol.kind !== "alias") return UNKNOWN;
      const { entry } = symbol;
      const all = new Map([...bindings, ...bind(entry.fact.templates?.at(-1), args)]);
      return this.resolve(entry.fact.type, { ...siteOf(entry, entry.scope, all), offset: entry.fact.start });
    });
    const [first = UNKNOWN] = types;
    return types.every((type) => typeKey(type) === typeKey(first)) ? first : UNKNOWN;
  }

  private specializationFor(classes: ClassSymbol[], args: Type[], declares: boolean): ClassSymbol | undefined {
    const special = classes.filter(({ entry }) => entry.fact.args);
    const primary = only(classes.filter(({ entry }) => !entry.fact.args));
    if (special.length === 0) return primary;
    const key = args.map(typeKey).join();
    const exact = special.find(({ entry }) => this.argumentsOf(entry.fact, siteOf(entry)).map(typeKey).join() === key);
    if (exact || declares) return exact ?? primary;
    const hasPartial = special.some(({ entry }) => entry.fact.templates?.at(-1)?.length);
    const comparable = args.every((type) => isConcrete(type) && type.kind !== "value");
    return !hasPartial && comparable ? primary : undefined;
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
      const site = { ...siteOf(entry, symbol, bindings), offset: entry.fact.nameSpan.end };
      const bases = entry.fact.bases.map(({ name }) => this.resolve({ kind: "named", name }, site));
      return bases.map((base) => (base.kind === "class" && base.symbol === symbol ? UNKNOWN : base));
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
    return bindings.size > 0 ? compute() : this.variableTypes.get(declaration, compute);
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

export function bind(parameters: string[] = [], args: Type[]): [string, Type][] {
  return parameters.flatMap((name, index): [string, Type][] => (args[index] ? [[name, args[index]]] : []));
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
