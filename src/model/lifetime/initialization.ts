import { isAtLeast } from "../../core/standard.js";
import { type EventOf, staticRoot, touches, type Variable } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { bareName, CONSTANT_FUNCTIONS, RUN_TIME_ONLY } from "../library/library-functions.js";
import { libraryTraits } from "../library/library-types.js";
import { Memo } from "../reuse/memo.js";
import { reach, type Reached } from "../summaries/reach.js";
import type { VariableDeclaration } from "../symbols/symbols.js";
import { elementOf, isConst, isScalar, type Type } from "../symbols/type.js";
import type { LifetimeModel } from "./lifetime-model.js";

/** `constant` covers zero-initialization too: the value is there before any code runs. */
export type Timing = "constant" | "dynamic" | "unknown";

export type Destruction = "trivial" | "non-trivial" | "unknown";

const DEEPEST_MEMBER = 16;

function worst<Verdict extends string>(verdicts: Verdict[], order: readonly [Verdict, Verdict, Verdict]): Verdict {
  return order.find((verdict) => verdicts.includes(verdict)) ?? order[2];
}

/** When statics get their values, and whether they have anything to lose at exit. */
export class Initialization {
  private readonly timings = new Memo<Routine, Timing>();

  constructor(private readonly program: LifetimeModel) {}

  of(definition: VariableDeclaration): Timing {
    const { symbol, fact } = definition;
    if (symbol.has("constexpr") || symbol.has("constinit")) return "constant";
    if (symbol.notes.some((note) => /require_constant_initialization|CONST_?INIT/.test(note))) return "constant";
    if (fact.initializer === undefined && isScalar(elementOf(this.program.types.ofDeclaration(definition))))
      return "constant";
    return this.ofRoutine(this.program.routines.ofInitializer(definition));
  }

  /** Whether an initializer is a constant expression. */
  ofRoutine(initializer: Routine): Timing {
    return this.timings.get(initializer, () => this.findTiming(initializer), "unknown");
  }

  private findTiming(initializer: Routine): Timing {
    let timing: Timing = "constant";
    const follows = (call: EventOf<"call">, _: unknown, callee: Routine): boolean =>
      call.timing === "now" && this.mayRunAtCompileTime(callee);
    for (const reached of reach(this.program, initializer, { follows })) {
      timing = worst([timing, this.timingOf(reached, initializer)], ["dynamic", "unknown", "constant"]);
      if (timing === "dynamic") break;
    }

    return timing;
  }

  private mayRunAtCompileTime({ kind, head: { definition, thisType } }: Routine): boolean {
    if (kind === "lambda") return isAtLeast(this.program.standard, "c++17");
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

  private timingOf({ event, activation, place }: Reached, initializer: Routine): Timing {
    // Inside a constexpr function, a branch that is not constant may well be one that is not taken.
    const mayBeSkipped = activation.routine !== initializer && event.context.conditions.length > 0;
    if (event.kind === "opaque") return event.name?.startsWith("std::") || mayBeSkipped ? "constant" : "unknown";
    let timing: Timing = "constant";
    if (event.kind === "new") timing = "dynamic";
    else if (event.kind === "call") timing = this.timingOfCall(event);
    else if (touches(event)) {
      const variable = staticRoot(place);
      const isOuterLocal =
        event.place.root !== "this" &&
        event.place.root.kind === "local" &&
        event.place.root.owner === initializer.head.parent;
      if (variable && variable !== initializer.head.variable) timing = this.timingOfRead(variable, initializer);
      else if (isOuterLocal && !variable) timing = "unknown";
    }
    return mayBeSkipped && timing === "dynamic" ? "unknown" : timing;
  }

  /** Only a constant whose own constant initializer is in sight can be read at compile time. */
  private timingOfRead(variable: Variable, reader: Routine): Timing {
    if (variable.kind === "local")
      return isConst(variable.type) && variable.initializer ? this.ofRoutine(variable.initializer) : "dynamic";
    if (variable.has("constexpr")) return "constant";
    const type = this.program.types.ofVariable(variable);
    if (variable.notes.length > 0 || type.kind === "unknown" || type.kind === "parameter") return "unknown";
    if (!isConst(type)) return "dynamic";
    const initialized = variable.declarations.filter(({ initializer, isDefinition }) => initializer ?? isDefinition);
    const inSight = initialized.find(({ file }) => this.program.includes.sees(reader.file, file));
    if (inSight) return this.of(inSight);
    return initialized.length > 0 ? "dynamic" : "unknown";
  }

  private timingOfCall(call: EventOf<"call">): Timing {
    const { callee, constructs, function: symbol } = call;
    if (call.timing !== "now") return "dynamic";
    if (callee && this.mayRunAtCompileTime(callee))
      return constructs?.kind === "class" && constructs.symbol.entry.fact.incomplete ? "unknown" : "constant";
    if (symbol) {
      if (symbol.has("constexpr") || symbol.has("consteval")) return "constant";
      return symbol.notes.some((note) => /^macro:.*(CONSTEXPR|CONSTEVAL|_CE\b)/.test(note)) ? "unknown" : "dynamic";
    }
    if (callee) return "dynamic";
    if (constructs) return this.timingOfConstruction(constructs, call);
    if (call.receiver) return libraryTraits(call.receiver.type) ? "constant" : "unknown";
    const name = bareName(call.name);
    if (!call.external) return "unknown";
    return RUN_TIME_ONLY.has(name) ? "dynamic" : CONSTANT_FUNCTIONS.has(name) ? "constant" : "unknown";
  }

  private timingOfConstruction(type: Type, { args }: EventOf<"call">): Timing {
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
        return isEmpty && isAtLeast(this.program.standard, "c++20") ? "unknown" : "dynamic";
      case "never":
        return "dynamic";
      default:
        return "unknown";
    }
  }

  destructionOf(whole: Type, depth = 0): Destruction {
    const type = elementOf(whole);
    if (isScalar(type) || type.kind === "reference" || type.kind === "value") return "trivial";
    const ofAll = (parts: Type[]): Destruction =>
      worst(
        parts.map((part) => this.destructionOf(part, depth + 1)),
        ["non-trivial", "unknown", "trivial"],
      );
    if (type.kind === "external") {
      const destructor = libraryTraits(type)?.destructor ?? "unknown";
      return destructor === "elements" ? ofAll(type.args) : destructor;
    }
    if (type.kind !== "class" || depth > DEEPEST_MEMBER) return "unknown";
    const { classes, types } = this.program;
    const declared = classes.destructorOf(type.symbol)?.first;
    if (declared && (!declared.is("default") || declared.has("virtual"))) return "non-trivial";
    const fields = classes.fieldsOf(type.symbol).map((field) => types.ofVariable(field, type.bindings));
    const parts = ofAll([...types.basesOf(type), ...fields]);
    return parts === "trivial" && type.symbol.entry.fact.incomplete ? "unknown" : parts;
  }
}
