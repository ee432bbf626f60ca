import { append } from "../../core/collections.js";
import { spellEntries } from "../files/file-questions.js";
import { Memo } from "../reuse/memo.js";
import { survey } from "../reuse/question.js";
import { type ClassSymbol, FunctionDeclaration, type FunctionSymbol, type VariableSymbol } from "../symbols/symbols.js";
import { type ClassType, partsOf, type Type, unqualified, withoutReference } from "../symbols/type.js";
import { matchAll } from "./deduction.js";
import type { TypeModel } from "./type-model.js";

const classesWithBase = survey(
  "bases",
  ({ classSymbols }: TypeModel) => {
    const derived = new Map<string, ClassSymbol[]>();
    for (const symbol of classSymbols)
      for (const { name } of symbol.entry.fact.bases) append(derived, name.name, symbol);
    return (name) => derived.get(name) ?? [];
  },
  (symbols) => spellEntries(symbols.map(({ entry }) => entry)),
);

/** What a class has: members, bases and overrides. */
export class Classes {
  private readonly fields = new Memo<ClassSymbol, VariableSymbol[]>();
  private readonly descendants = new Memo<ClassSymbol, ClassSymbol[]>();
  private readonly virtuals = new Memo<FunctionSymbol, boolean>();

  constructor(private readonly program: TypeModel) {}

  /** In the order of their construction. */
  fieldsOf(symbol: ClassSymbol): VariableSymbol[] {
    return this.fields.get(symbol, () => {
      const declared = symbol.members.flatMap((entry) => this.program.entities.variableOf(entry)?.symbol ?? []);
      return [...new Set(declared)].filter(({ storage }) => storage === "field");
    });
  }

  /** The functions that a class declares, its friends included. */
  functionsOf({ members }: ClassSymbol): FunctionDeclaration[] {
    return members.flatMap((entry) => this.program.entities.functionOf(entry) ?? []);
  }

  /** The class's own functions of one name, without those of its bases. */
  methodsOf(symbol: ClassSymbol, name: string): FunctionSymbol[] {
    return this.program.entities.named(symbol, name).filter((entity) => entity.kind === "function");
  }

  constructorsOf(symbol: ClassSymbol): FunctionSymbol[] {
    return this.methodsOf(symbol, symbol.name);
  }

  destructorOf(symbol: ClassSymbol): FunctionSymbol | undefined {
    return this.methodsOf(symbol, `~${symbol.name}`)[0];
  }

  /** Whether a constructor or `operator=` is the one that copies or moves. */
  transferOf({ first, parent }: FunctionSymbol): "copy" | "move" | undefined {
    const [source] = this.program.types.parametersOf(first);
    const target = source && withoutReference(source);
    if (target?.kind !== "class" || target.symbol !== parent) return undefined;
    if (first.signature.parameters.slice(1).some((parameter) => !parameter.default)) return undefined;
    return source?.kind === "reference" && source.rvalue ? "move" : "copy";
  }

  /** The class and every base that the repository defines. */
  lineageOf(type: ClassType): ClassType[] {
    const lineage = [type];
    for (const member of lineage) {
      for (const base of this.program.types.basesOf(member)) {
        if (base.kind === "class" && !lineage.some(({ symbol }) => symbol === base.symbol)) lineage.push(base);
      }
    }
    return lineage;
  }

  derivesFrom(type: ClassType, base: ClassSymbol): boolean {
    return this.lineageOf(type).some(({ symbol }) => symbol === base);
  }

  /** Its bases and then its fields, in the order of their construction. */
  subobjectsOf(type: ClassType): { type: Type; field?: VariableSymbol }[] {
    const { types } = this.program;
    return [
      ...types.basesOf(type).map((base) => ({ type: base })),
      ...this.fieldsOf(type.symbol).map((field) => ({ type: types.ofVariable(field, type.bindings), field })),
    ];
  }

  /** Whether destroying an object may run a destructor that the repository writes. */
  hasWrittenDestructor(type: Type, seen = new Set<ClassSymbol>()): boolean {
    if (type.kind === "array" || type.kind === "external")
      return partsOf(type).some((part) => this.hasWrittenDestructor(part, seen));
    if (type.kind !== "class" || seen.has(type.symbol)) return false;
    seen.add(type.symbol);
    if (this.destructorOf(type.symbol)?.first.is("default") === false) return true;
    return this.subobjectsOf(type).some((part) => this.hasWrittenDestructor(part.type, seen));
  }

  isPolymorphic(type: ClassType): boolean {
    return this.lineageOf(type).some(({ symbol }) =>
      symbol.members.some(({ fact }) => fact.kind === "function" && fact.specifiers.includes("virtual")),
    );
  }

  isVirtual(method: FunctionSymbol): boolean {
    return this.virtuals.get(method, () => this.findVirtual(method));
  }

  private findVirtual(method: FunctionSymbol): boolean {
    if (method.parent.kind !== "class" || !method.hasThis) return false;
    if (method.first.is("override") || method.first.is("final")) return true;
    const { types } = this.program;
    const own = types.parametersOf(method.first).map(unqualified);
    // Where the types leave it open, the call is taken for virtual: a direct edge must be certain.
    const isOverridden = ({ first }: FunctionSymbol, { bindings }: ClassType): boolean => {
      const inherited = types.parametersOf(first, bindings).map(unqualified);
      return first.has("virtual") && inherited.length === own.length && matchAll(inherited, own) !== false;
    };
    return this.lineageOf(types.ofClass(method.parent)).some((base) =>
      this.methodsOf(base.symbol, method.name).some((other) => isOverridden(other, base)),
    );
  }

  /** Whether a class derived from `from` declares a function of this name, which a virtual call might reach. */
  mayBeOverridden(from: ClassSymbol, name: string): boolean {
    return this.descendantsOf(from).some(({ entries }) => entries.has(name));
  }

  /** Every class of the repository that derives from this one, directly or not. */
  descendantsOf(base: ClassSymbol): ClassSymbol[] {
    const { types } = this.program;
    return this.descendants.get(base, () => {
      const found = new Set([base]);
      for (const ancestor of found) {
        for (const candidate of this.withBaseNamed(ancestor.name)) {
          if (this.derivesFrom(types.ofClass(candidate), ancestor)) found.add(candidate);
        }
      }
      return [...found].slice(1);
    });
  }

  /** By the last part of the base's name as written. */
  withBaseNamed(name: string): ClassSymbol[] {
    const symbols = classesWithBase(this.program, name);
    for (const { entry } of symbols) entry.file.noteDeclaration(entry.fact);
    return symbols;
  }
}
