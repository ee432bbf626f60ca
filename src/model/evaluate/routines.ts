import { copyWith, only, remembered } from "../../core/collections.js";
import { codeOf } from "../../frontend/facts/walk.js";
import type { SourceFile } from "../files/source-file.js";
import { NO_BINDINGS, siteOf } from "../symbols/site.js";
import {
  displayName,
  type FunctionDeclaration,
  type FunctionSymbol,
  type VariableDeclaration,
  type VariableSymbol,
} from "../symbols/symbols.js";
import { type Bindings, bindingsKey, type ClassType, UNKNOWN } from "../symbols/type.js";
import { siteOfFunction } from "../types/resolver.js";
import { argumentsOf, pass } from "./conversions.js";
import { Frame } from "./frame.js";
import { addParameters, initialize } from "./locals.js";
import { constructParts, destroyParts } from "./members.js";
import type { RoutineParts } from "./routine-head.js";
import type { RoutineModel } from "./routine-model.js";
import { Routine } from "./routine.js";
import { execute } from "./statements.js";

/** Evaluating a routine asks for the results of its callees. Past this depth they count as unknown. */
const DEEPEST_EVALUATION = 60;

/** A recursive template has endless instances. Past this many, one routine stands for the rest. */
const MOST_INSTANCES = 200;

/** Makes each routine once: one for each function, and for each set of template arguments. */
export class Routines {
  private readonly plain = new Map<object, Routine>();
  private readonly instances = new Map<object, Map<string, Routine>>();
  private depth = 0;

  constructor(private readonly program: RoutineModel) {}

  private make(source: object, key: string, head: () => RoutineParts, evaluate: (frame: Frame) => void): Routine {
    const known = key === "" ? this.plain.get(source) : this.instances.get(source)?.get(key);
    if (known) return known;
    const run = (routine: Routine): void => {
      const frame = new Frame(this.program, routine);
      if (this.depth > DEEPEST_EVALUATION) return frame.emit({ kind: "opaque" }, routine.location);
      this.depth++;
      evaluate(frame);
      this.depth--;
    };
    const routine = new Routine(head(), run);
    if (key === "") this.plain.set(source, routine);
    else remembered(this.instances, source, () => new Map<string, Routine>()).set(key, routine);
    return routine;
  }

  private withinLimit(source: object, bindings: Bindings): Bindings {
    const instances = bindings.size > 0 ? this.instances.get(source) : undefined;
    return instances && instances.size > MOST_INSTANCES && !instances.has(bindingsKey(bindings))
      ? NO_BINDINGS
      : bindings;
  }

  /** The definition that a call from `file` runs, if the repository has one and leaves no doubt which. */
  ofSymbol(symbol: FunctionSymbol, bindings: Bindings | undefined, file: SourceFile): Routine | undefined {
    const { definitions } = symbol;
    if (definitions.length === 0) return undefined;
    const definition = only(this.program.linkage.definitionsFor(definitions, file));
    return definition && this.ofFunction(definition, bindings);
  }

  ofFunction(definition: FunctionDeclaration, templateArguments = NO_BINDINGS): Routine {
    const known = templateArguments.size === 0 && this.plain.get(definition);
    if (known) return known;
    const { types } = this.program;
    const { symbol } = definition;
    const bindings = this.withinLimit(definition, templateArguments);
    const owner = symbol.parent.kind === "class" && symbol.hasThis ? types.ofClass(symbol.parent, bindings) : undefined;
    const head = (): RoutineParts => ({
      kind: symbol.isConstructor ? "constructor" : symbol.isDestructor ? "destructor" : "function",
      name: displayName(symbol),
      location: definition.location,
      site: siteOfFunction(definition, bindings),
      code: () => (definition.body ? codeOf(definition.body) : []),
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
    const head = (): RoutineParts => ({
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
    return this.ofInitializer(field.first, this.withinLimit(field.first, owner.bindings));
  }

  ofDefaultArgument(symbol: FunctionSymbol, index: number, bindings = NO_BINDINGS): Routine | undefined {
    const declaration = symbol.declarations.find(({ signature }) => signature.parameters[index]?.default);
    const parameter = declaration?.signature.parameters[index];
    const value = parameter?.default;
    if (!declaration || !value) return undefined;
    const head = (): RoutineParts => ({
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
    const owner = this.program.types.ofClass(symbol, this.withinLimit(symbol, type.bindings));
    const head = (): RoutineParts => ({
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
