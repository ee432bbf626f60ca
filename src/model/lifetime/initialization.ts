import { isAtLeast } from "../../core/standard.js";
import { type Event, type EventOf, staticRoot, touches, type Variable } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { mayBeConstexpr, mayBeConstinit } from "../guesses/attribute-macros.js";
import { bareName, CONSTANT_FUNCTIONS, RUN_TIME_ONLY } from "../library/library-functions.js";
import { libraryTraits } from "../library/library-types.js";
import { Effects } from "../summaries/effects.js";
import { FixedPoint, type Fold } from "../summaries/fixed-point.js";
import type { FunctionSymbol, VariableDeclaration } from "../symbols/symbols.js";
import { elementOf, isConst, isScalar, type Type, typeKey } from "../symbols/type.js";
import type { LifetimeModel } from "./lifetime-model.js";

/** `constant` covers zero-initialization too: the value is there before any code runs. */
export type Timing = "constant" | "dynamic" | "unknown";

export type Destruction = "trivial" | "non-trivial" | "unknown";

/** Inside a constexpr function, a branch that is not constant may well be one that is not taken. */
const mayBeSkipped = ({ routine, context }: Event): boolean =>
  routine.kind !== "initializer" && context.conditions.length > 0;

/** When statics get their values, and whether they have anything to lose at exit. */
export class Initialization {
  private readonly timings: FixedPoint<Routine, Timing>;
  /** What may keep code from running at compile time: reads, and events that are not constant by themselves. */
  private readonly obstacles: Effects<LifetimeModel>;

  constructor(private readonly program: LifetimeModel) {
    this.timings = new FixedPoint<Routine, Timing>(program, {
      start: "unknown",
      fold: (routine) => this.timingOf(routine),
    });
    this.obstacles = new Effects(program, {
      select: (event) => {
        const timing = touches(event) ? "read" : this.timingOfEvent(event);
        return timing !== "constant" && `${timing} ${mayBeSkipped(event)}`;
      },
      trim: ({ root, path }) => ({ root, path: path[0] === "*" ? ["*"] : [] }),
      follows: ({ timing }, callee) => timing === "now" && this.mayRunAtCompileTime(callee),
    });
  }

  of(definition: VariableDeclaration): Timing {
    return this.timings.solve(this.timingOfDefinition(definition));
  }

  /** Whether an initializer is a constant expression. */
  ofRoutine(initializer: Routine): Timing {
    return this.timings.of(initializer);
  }

  private *timingOfDefinition(definition: VariableDeclaration): Fold<Routine, Timing> {
    const { symbol, fact } = definition;
    if (symbol.has("constexpr") || symbol.has("constinit") || mayBeConstinit(symbol)) return "constant";
    if (symbol.notes.some((note) => note.includes("require_constant_initialization"))) return "constant";
    if (fact.initializer === undefined && isScalar(elementOf(this.program.types.ofDeclaration(definition))))
      return "constant";
    return yield this.program.routines.ofInitializer(definition);
  }

  private *timingOf(initializer: Routine): Fold<Routine, Timing> {
    const { parent, variable: own } = initializer.head;
    const readsOuterLocal = (event: Event): boolean => {
      const root = touches(event) ? event.place.root : "this";
      return root !== "this" && root.kind === "local" && root.owner === parent && root.storage !== "static";
    };
    let isKnown = !initializer.events.some(readsOuterLocal);
    for (const { event, place } of this.obstacles.of(initializer)) {
      const variable = staticRoot(place);
      if (place && (!variable || variable === own)) continue;
      const timing = variable ? yield* this.timingOfRead(variable, initializer) : this.timingOfEvent(event);
      if (timing === "dynamic" && !mayBeSkipped(event)) return timing;
      isKnown &&= timing === "constant";
    }
    return isKnown ? "constant" : "unknown";
  }

  private mayRunAtCompileTime({ kind, file, head: { definition, thisType } }: Routine): boolean {
    if (kind === "lambda") return isAtLeast(file.standard, "c++17");
    if (!definition) return true;
    if (
      definition.symbol.has("constexpr") ||
      definition.symbol.has("consteval") ||
      definition.symbol.first.is("default")
    )
      return true;
    // `T() {}` leaves the zeroes as they are, so nothing depends on when it runs.
    const { body } = definition;
    const isEmpty = body?.initializers.length === 0 && body.block.kind === "block" && body.block.body.length === 0;
    const setsNothing =
      thisType &&
      !this.program.classes.isPolymorphic(thisType) &&
      this.program.classes.fieldsOf(thisType.symbol).every(({ first }) => !first.initializer);
    return kind === "constructor" && isEmpty && Boolean(setsNothing);
  }

  private timingOfEvent(event: Event): Timing {
    if (event.kind === "opaque") return event.name?.startsWith("std::") || mayBeSkipped(event) ? "constant" : "unknown";
    return event.kind === "call" ? this.timingOfCall(event) : event.kind === "new" ? "dynamic" : "constant";
  }

  /** Only a constant whose own constant initializer is in sight can be read at compile time. */
  private *timingOfRead(variable: Variable, reader: Routine): Fold<Routine, Timing> {
    if (variable.kind === "local")
      return isConst(variable.type) && variable.initializer ? yield variable.initializer : "dynamic";
    if (variable.has("constexpr")) return "constant";
    const type = this.program.types.ofVariable(variable);
    if (variable.notes.length > 0 || type.kind === "unknown" || type.kind === "parameter") return "unknown";
    if (!isConst(type)) return "dynamic";
    const initialized = variable.declarations.filter(({ initializer, isDefinition }) => initializer ?? isDefinition);
    const inSight = initialized.find(({ file }) => this.program.includes.sees(reader.file, file));
    if (inSight) return yield* this.timingOfDefinition(inSight);
    return initialized.length > 0 ? "dynamic" : "unknown";
  }

  private timingOfCall(call: EventOf<"call">): Timing {
    const { callee, constructs, function: symbol } = call;
    if (call.timing !== "now") return "dynamic";
    if (callee && this.mayRunAtCompileTime(callee))
      return constructs?.kind === "class" && constructs.symbol.entry.fact.incomplete ? "unknown" : "constant";
    if (symbol) {
      if (symbol.has("constexpr") || symbol.has("consteval")) return "constant";
      return mayBeConstexpr(symbol) ? "unknown" : "dynamic";
    }
    const isNeverConstant = (each: FunctionSymbol): boolean =>
      !each.has("constexpr") && !each.has("consteval") && !mayBeConstexpr(each);
    if (callee ?? (call.overloads?.length && call.overloads.every(isNeverConstant))) return "dynamic";
    if (constructs) return this.timingOfConstruction(constructs, call);
    if (call.receiver) return libraryTraits(call.receiver.type) ? "constant" : "unknown";
    const name = bareName(call.name);
    if (!call.external) return "unknown";
    return RUN_TIME_ONLY.has(name) ? "dynamic" : CONSTANT_FUNCTIONS.has(name) ? "constant" : "unknown";
  }

  private timingOfConstruction(type: Type, { args, routine }: EventOf<"call">): Timing {
    if (type.kind === "class") {
      const constructors = this.program.classes.constructorsOf(type.symbol);
      const isCopy = args.length === 1 && args[0]?.type.kind === "class";
      const mayBeConstant = constructors.some(
        (each) => each.has("constexpr") || each.first.is("default") || each.notes.length > 0,
      );
      if (isCopy) return "constant";
      return mayBeConstant || type.symbol.entry.fact.incomplete ? "unknown" : "dynamic";
    }
    const isEmpty = args.every(({ type: given }) => given.kind === "builtin" && given.name === "nullptr_t");
    switch (libraryTraits(type)?.constant) {
      case "always":
      case "elements":
        return "constant";
      case "empty":
        return isEmpty ? "constant" : "dynamic";
      case "from-c++20":
        return isEmpty && isAtLeast(routine.file.standard, "c++20") ? "unknown" : "dynamic";
      case "never":
        return "dynamic";
      default:
        return "unknown";
    }
  }

  /** `around` has the types that hold it. Only in code that we have misread does a class hold itself. */
  destructionOf(whole: Type, around: readonly string[] = []): Destruction {
    const type = elementOf(whole);
    if (isScalar(type) || type.kind === "reference" || type.kind === "value") return "trivial";
    const ofAll = (parts: Type[]): Destruction => {
      const verdicts = parts.map((part) => this.destructionOf(part, [...around, typeKey(type)]));
      return verdicts.includes("non-trivial") ? "non-trivial" : verdicts.includes("unknown") ? "unknown" : "trivial";
    };
    if (type.kind === "external") {
      const destructor = libraryTraits(type)?.destructor ?? "unknown";
      return destructor === "elements" ? ofAll(type.args) : destructor;
    }
    if (type.kind !== "class" || around.includes(typeKey(type))) return "unknown";
    const { classes, types } = this.program;
    const declared = classes.destructorOf(type.symbol)?.first;
    if (declared && (!declared.is("default") || declared.has("virtual"))) return "non-trivial";
    const fields = classes.fieldsOf(type.symbol).map((field) => types.ofVariable(field, type.bindings));
    const parts = ofAll([...types.basesOf(type), ...fields]);
    return parts === "trivial" && type.symbol.entry.fact.incomplete ? "unknown" : parts;
  }
}
