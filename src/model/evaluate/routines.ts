import { copyWith, only, remembered } from "../../core/collections.js";
import { type Code, codeOf } from "../../frontend/facts/walk.js";
import type { SourceFile } from "../files/source-file.js";
import { isTemplated, NO_BINDINGS, siteOf } from "../symbols/site.js";
import {
  displayName,
  functionsAmong,
  type FunctionDeclaration,
  type FunctionSymbol,
  type VariableDeclaration,
  type VariableSymbol,
} from "../symbols/symbols.js";
import { bindingsKey, type ClassType, UNKNOWN, unqualified } from "../symbols/type.js";
import { siteOfFunction } from "../types/resolver.js";
import { type Answer, matchAll } from "../types/deduction.js";
import { argumentsOf, pass } from "./conversions.js";
import type { Value } from "./event.js";
import { Frame } from "./frame.js";
import { endTemporaries } from "./temporaries.js";
import { addParameters, initialize } from "./locals.js";
import { constructParts, destroyParts } from "./members.js";
import type { RoutineModel } from "./routine-model.js";
import { Routine, type RoutineHead, running } from "./routine.js";
import { execute } from "./statements.js";

/** Makes each routine once: one for each function, and for each set of template arguments. */
export class Routines {
  private readonly instances = new Map<object, Map<string, Routine>>();

  constructor(private readonly program: RoutineModel) {}

  private make(source: object, key: string, head: () => RoutineHead, evaluate: (frame: Frame) => void): Routine {
    const run = (routine: Routine): void => {
      const frame = new Frame(this.program, routine);
      evaluate(frame);
      endTemporaries(frame);
    };
    const instances = remembered(this.instances, source, () => new Map<string, Routine>());
    return remembered(instances, key, () => new Routine(head(), run));
  }

  /** What a routine gives, for the evaluation of another. */
  resultOf(routine: Routine | undefined): Value | undefined {
    const depth = routine?.isEvaluated ? 0 : running.length;
    return routine && !this.program.budget.isOver("nestedResults", depth, routine.location)
      ? routine.result
      : undefined;
  }

  /** The definition that a call from `file` runs, if the repository has one and leaves no doubt which. */
  ofSymbol(symbol: FunctionSymbol, bindings = NO_BINDINGS, file: SourceFile): Routine | undefined {
    const { entities, linkage, types } = this.program;
    const { first, parent, name } = symbol;
    const isFor = (special: FunctionDeclaration): Answer => {
      const written = types.argumentsOf(
        special.fact.args ? special.fact : (special.fact.qualifier ?? special.fact),
        siteOf(special),
      );
      const given = special.fact.args
        ? (first.fact.templates?.at(-1) ?? []).map((each) => bindings.get(each) ?? UNKNOWN)
        : [...bindings.values()];
      const [own = [], wanted = []] = [special, first].map((each) =>
        types.parametersOf(each, bindings).map(unqualified),
      );
      return own.length === wanted.length && matchAll([...own, ...written], [...wanted, ...given]);
    };
    const all = isTemplated(first, parent)
      ? functionsAmong(entities.named(parent, name)).flatMap((each) => each.definitions)
      : [];
    const special = all.filter((each) => each.isSpecialization && isFor(each) !== false);
    const definitions =
      special.length > 0 ? special.filter(isFor) : symbol.definitions.filter((each) => !each.isSpecialization);
    const definition = definitions.length > 0 ? only(linkage.definitionsFor(definitions, file)) : undefined;
    return definition && this.ofFunction(definition, bindings);
  }

  ofFunction(definition: FunctionDeclaration, bindings = NO_BINDINGS): Routine {
    const { types } = this.program;
    const { symbol } = definition;
    const owner = symbol.parent.kind === "class" && symbol.hasThis ? types.ofClass(symbol.parent, bindings) : undefined;
    const head = (): RoutineHead => ({
      kind: symbol.isConstructor ? "constructor" : symbol.isDestructor ? "destructor" : "function",
      name: displayName(symbol),
      location: definition.location,
      site: siteOfFunction(definition, bindings),
      // Most bodies are never unpacked.
      get code(): Code[] {
        return definition.body ? codeOf(definition.body) : [];
      },
      definition,
      thisType: owner && copyWith(owner, { const: definition.is("const") }),
    });
    return this.make(definition, bindingsKey(bindings), head, (frame) => {
      addParameters(frame, definition.signature.parameters, types.parametersOf(definition, bindings));
      frame.returnType = types.returnOf(definition, bindings);
      if (owner && symbol.isConstructor) constructParts(frame, owner, definition.body?.initializers ?? []);
      execute(frame, definition.body?.block);
      if (owner && symbol.isDestructor) destroyParts(frame, owner);
    });
  }

  /** What initializes a variable that is not local, also when no initializer is written. */
  ofInitializer(declaration: VariableDeclaration, bindings = NO_BINDINGS): Routine {
    const { symbol, fact, initializer } = declaration;
    const head = (): RoutineHead => ({
      kind: symbol.storage === "field" ? "member-initializer" : "initializer",
      name: displayName(symbol),
      location: declaration.location,
      site: siteOf(declaration, symbol.parent, bindings),
      code: initializer?.args ?? [],
      variable: symbol,
      thisType:
        symbol.storage === "field" && symbol.parent.kind === "class"
          ? this.program.types.ofClass(symbol.parent, bindings)
          : undefined,
    });
    return this.make(declaration, bindingsKey(bindings), head, (frame) => {
      const place = symbol.storage === "field" ? { root: "this" as const, path: [symbol] } : { root: symbol, path: [] };
      const args = argumentsOf(frame, initializer?.args ?? []);
      const value = initialize(
        frame,
        (deduced) => frame.resolve(fact.type, fact, deduced),
        place,
        args,
        initializer,
        fact.nameSpan,
      );
      frame.routine.behaviour.returns.push(value);
    });
  }

  ofMemberInitializer(field: VariableSymbol, owner: ClassType): Routine {
    return this.ofInitializer(field.first, owner.bindings);
  }

  ofDefaultArgument(symbol: FunctionSymbol, index: number, bindings = NO_BINDINGS): Routine | undefined {
    const declaration = symbol.declarations.find(({ signature }) => signature.parameters[index]?.default);
    const parameter = declaration?.signature.parameters[index];
    const value = parameter?.default;
    if (!declaration || !value) return undefined;
    const head = (): RoutineHead => ({
      kind: "default-argument",
      name: parameter.name,
      location: declaration.file.at(parameter),
      site: siteOfFunction(declaration, bindings),
      code: [value],
    });
    return this.make(parameter, bindingsKey(bindings), head, (frame) => {
      const type = this.program.types.parametersOf(declaration, bindings)[index] ?? UNKNOWN;
      frame.routine.behaviour.returns.push(
        ...argumentsOf(frame, [value]).map((argument) => pass(frame, argument, type)),
      );
    });
  }

  /** `given` is how many parts an aggregate's initializer has supplied. */
  ofImplicitConstructor(type: ClassType, given = 0): Routine {
    return this.implicit("constructor", type, given, (frame, owner) => constructParts(frame, owner, [], given));
  }

  /** Undefined when a destructor is declared and its definition is not known. */
  ofDestructor(type: ClassType, file: SourceFile): Routine | undefined {
    const declared = this.program.classes.destructorOf(type.symbol);
    return declared ? this.ofSymbol(declared, type.bindings, file) : this.implicit("destructor", type, 0, destroyParts);
  }

  private implicit(
    kind: "constructor" | "destructor",
    type: ClassType,
    given: number,
    evaluate: (frame: Frame, owner: ClassType) => void,
  ): Routine {
    const { symbol } = type;
    const owner = this.program.types.ofClass(symbol, type.bindings);
    const head = (): RoutineHead => ({
      kind,
      name: displayName({ name: kind === "destructor" ? `~${symbol.name}` : symbol.name, parent: symbol }),
      location: symbol.location,
      site: siteOf(symbol.entry, symbol, owner.bindings),
      code: [],
      thisType: owner,
    });
    return this.make(symbol, `${kind}${given}${bindingsKey(owner.bindings)}`, head, (frame) => evaluate(frame, owner));
  }
}
