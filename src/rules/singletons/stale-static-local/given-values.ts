/** What the callers of a function give it, for a parameter or for `this`. */
import type { Expression } from "../../../frontend/facts/code.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import { type Event, type EventOf, type Local, type Place, pointee } from "../../../model/evaluate/event.js";
import { Routine } from "../../../model/evaluate/routine.js";
import { writtenCode } from "../../../model/files/written-code.js";
import { contentOf, isPointerLike, libraryTraits } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { activationOf, type Subject } from "../../../model/summaries/activation.js";
import { Constants, writtenArguments } from "../../../model/summaries/constants.js";
import { FixedPoint, type Fold } from "../../../model/summaries/fixed-point.js";
import { identity } from "../../../model/summaries/identity.js";
import { type Type, UNKNOWN, withoutReference } from "../../../model/symbols/type.js";
import { hasSeveralObjects, isSameInEveryObject, spellConstants, writesToField } from "./object-count.js";
import { happensAgain, isCalledIndirectly, mayBothRun, productCallsOf } from "./repetition.js";
import { isOffered } from "../../support/offered.js";

/** One value, or `SEVERAL`, and the call that gives it. Callers that we cannot see have none. */
export interface Given {
  key: string;
  call?: EventOf<"call">;
}

const SEVERAL = "several";
/** An object that we cannot tell from another, which is no evidence that it is another. */
const UNTOLD = "untold";

export const differ = (given: Given[]): boolean => given.length > 1 || given[0]?.key === SEVERAL;

const routineOf = (subject: Subject): Routine => (subject instanceof Routine ? subject : subject.owner);

function objectTypeOf(subject: Subject): Type {
  if (subject instanceof Routine) return subject.head.thisType ?? UNKNOWN;
  const type = withoutReference(subject.type);
  return isPointerLike(type) ? contentOf(type) : type;
}

/** A device, a window or a context of some outside library. Most programs have one, and hand it around. */
function isOutsideHandle(subject: Subject): boolean {
  const type = objectTypeOf(subject);
  const isOutside = type.kind === "unknown" || (type.kind === "external" && !libraryTraits(type));
  return !(subject instanceof Routine) && isOutside && isPointerLike(withoutReference(subject.type));
}

export class GivenValues {
  private readonly solver: FixedPoint<Subject, Given[]>;
  private readonly constants: Constants;

  /** `isLate` tells the events that can come after the static has its value. */
  constructor(
    private readonly program: Program,
    private readonly isLate: (event: Event) => boolean,
  ) {
    this.constants = new Constants(program);
    this.solver = new FixedPoint(program, {
      start: [],
      fold: (subject) => this.fromAllCallers(subject),
      same: (first, second) => first.length === second.length && differ(first) === differ(second),
    });
  }

  /** Two that differ, where there are any. */
  of(subject: Subject): Given[] {
    return this.solver.of(subject);
  }

  private *fromAllCallers(subject: Subject): Fold<Subject, Given[]> {
    const { program } = this;
    const [routine, type] = [routineOf(subject), objectTypeOf(subject)];
    const isShared = subject instanceof Routine || type !== subject.type;
    if (type.kind === "class" && isShared && !hasSeveralObjects(program, type.symbol))
      return [{ key: `the ${type.symbol.id}` }];
    // Callers that leave a parameter to its default ask for whatever an earlier call has set.
    if (!(subject instanceof Routine) && hasDefault(subject))
      return yield* this.fromCalls(settersOf(program, subject), subject);
    const given = yield* this.fromCalls(productCallsOf(program, routine), subject);
    if (differ(given)) return given;
    const isOpen =
      isOffered(program, routine.head.definition?.symbol) ||
      (isCalledIndirectly(program, routine) && !isOutsideHandle(subject));
    return isOpen ? [{ key: SEVERAL }] : given;
  }

  private *fromCalls(calls: EventOf<"call">[], subject: Subject): Fold<Subject, Given[]> {
    const seen: Required<Given>[] = [];
    for (const call of calls) {
      const key = yield* this.keyAt(call, subject);
      if (key === undefined || key === UNTOLD) continue;
      // Each instance of a template has a static of its own.
      const other = seen.find(
        (each) =>
          each.key !== key &&
          (!each.call.callee || !call.callee || each.call.callee === call.callee) &&
          (mayBothRun(this.program, each.call, call) || happensAgain(this.program, call)),
      );
      if (other) return [other, { key, call }];
      seen.push({ key, call });
    }
    const several = seen.find(({ key }) => key === SEVERAL);
    return several ? [several] : seen.slice(0, 1);
  }

  private *keyAt(call: EventOf<"call">, subject: Subject): Fold<Subject, Given[], string | undefined> {
    if (subject instanceof Routine) {
      const { receiver } = call;
      const place = receiver && (isPointerLike(receiver.type) ? pointee(receiver) : receiver.place);
      return place && !call.constructs ? yield* this.keyOfPlace(place, call, subject) : this.keyOfNew(call);
    }
    const index = indexOf(subject);
    const argument = writtenArguments(call)[index];
    if (argument) return yield* this.keyOfExpression(argument, call, subject);
    const value = call.args[index];
    return value?.place ? yield* this.keyOfPlace(value.place, call, subject) : this.keyOfNew(call);
  }

  private *keyOfExpression(
    node: Expression,
    call: EventOf<"call">,
    subject: Subject,
  ): Fold<Subject, Given[], string | undefined> {
    const { routine } = call;
    const constant = spellConstants(this.program, routine, [node]);
    if (constant !== undefined) return `= ${this.constants.of(node, activationOf(this.program, routine)) ?? constant}`;
    const value = routine.valueAt(node);
    const place = value?.target ?? value?.place;
    if (place) return yield* this.keyOfPlace(place, call, subject);
    if (isOutsideHandle(subject)) return UNTOLD;
    if (nodesOf(node, "call", "new", "lambda", "assign").length > 0) return this.keyOfNew(call);
    const keys = [writtenCode(routine.file, node)];
    for (const name of nodesOf(node, "name")) {
      const named = routine.valueAt(name)?.place;
      keys.push((named && (yield* this.keyOfPlace(named, call, subject))) ?? "");
    }
    return keys.includes(SEVERAL) ? SEVERAL : keys.join();
  }

  private *keyOfPlace(
    { root, path }: Place,
    call: EventOf<"call">,
    subject: Subject,
  ): Fold<Subject, Given[], string | undefined> {
    const { program } = this;
    const field = path.findLast((step) => typeof step !== "string");
    if (field && isSameInEveryObject(program, field)) return String(identity(field));
    if (path.includes("[]")) return this.keyOfNew(call);
    if (isOutsideHandle(subject) && (root === "this" || !(root.kind === "local" && root.parameter))) return UNTOLD;
    const writes =
      root === "this" ? [] : program.usage.accessesOf(root).filter(({ place }) => !place.path.includes("*"));
    const changes = [...writes, ...(field ? writesToField(program, field) : [])];
    // An object stays the same one, whatever is done to it.
    const isChange = ({ mode, place }: EventOf<"access">): boolean =>
      (mode === "write" || mode === "escape") && !(subject instanceof Routine && place.path.length >= path.length);
    if (changes.some((each) => isChange(each) && this.isLate(each))) return SEVERAL;
    const way = path.filter((step) => step !== "*").map(identity);
    if (root === "this" || (root.kind === "local" && root.parameter)) {
      const given = yield root === "this" ? call.routine.outermost : root;
      return differ(given) ? SEVERAL : given[0] && [given[0].key, ...way].join();
    }
    if (root.kind === "local" && root.storage === "automatic") {
      const args = root.variable?.initializer?.args ?? [];
      const constant = args.length === 1 && changes.every((each) => !isChange(each)) && root.type.kind !== "class";
      const [first] = args;
      if (constant && first && spellConstants(program, root.owner, args) !== undefined)
        return yield* this.keyOfExpression(first, call, subject);
      const declaration = root.owner.eventsOf("declare").find(({ local }) => local === root);
      if (happensAgain(program, declaration ?? call)) return SEVERAL;
    }
    return [identity(root), ...way].join();
  }

  /** A value that is worked out, or an object that is made, each time that the call runs. */
  private keyOfNew(call: EventOf<"call">): string {
    return happensAgain(this.program, call) ? SEVERAL : String(identity(call));
  }
}

const indexOf = (parameter: Local): number => parameter.owner.behaviour.parameters.indexOf(parameter);

export function hasDefault(parameter: Local): boolean {
  const declarations = parameter.owner.head.definition?.symbol.declarations ?? [];
  return declarations.some(({ signature }) => signature.parameters[indexOf(parameter)]?.default);
}

/** The calls that write an argument for a parameter. */
export const settersOf = (program: Program, parameter: Local): EventOf<"call">[] =>
  productCallsOf(program, parameter.owner).filter((call) => writtenArguments(call).length > indexOf(parameter));
