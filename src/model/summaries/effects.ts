/** What a routine does through all its calls, each effect with a shortest chain of calls that leads to it. */
import { remembered } from "../../core/collections.js";
import { BUDGET } from "../budget/budget.js";
import { type Event, type EventOf, type Place, pointee, type Value } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { type Bound, translate } from "../evaluate/translation.js";
import type { Location } from "../files/source-file.js";
import { Memo } from "../reuse/memo.js";
import type { UsageModel } from "../usage/usage-model.js";
import { type Activation, activationOf, calleeOf, captures, type Subject, subjectOf } from "./activation.js";
import { Constants } from "./constants.js";
import { FixedPoint, type Fold } from "./fixed-point.js";
import { type Guard, guardsAt } from "./guards.js";
import { identity } from "./identity.js";
import { type Effect, happensAtOnce, sameChain } from "./witness.js";

export interface EffectQuestion<Model> {
  /**
   * Nothing for an event that does not matter. Of the events with one label and one place only the nearest is kept,
   * so give the event itself to get them all. `true` is a label like any other.
   */
  select(event: Event, program: Model): object | string | boolean | undefined;
  /** The object that an event is about. By default that of an access, and none for any other event. */
  placeOf?(event: Event): Place | undefined;
  /** Cuts a place down to what matters of it, or drops the effect. It applies at each level of calls. */
  trim?(place: Place, program: Model): Place | undefined;
  /** By default, every call that happens now or once. */
  follows?(call: EventOf<"call">, callee: Routine, program: Model): boolean;
  /** Whether a test keeps the run from an event or a call. Without this every branch is taken. */
  stopsAt?(guard: Guard, event: Event, program: Model): boolean;
  /** What decides tests. By default literals, `const` statics and the arguments that come from them. */
  constants?(program: Model): Constants;
}

/** An event that matters, a call to follow, or both. */
interface Move {
  event: Event;
  label?: object | string;
  entered?: Activation;
}

/** The effects of one run on one subject. With no subject, those on statics and those with no place. */
interface Summary {
  activation: Activation;
  subject: Subject | undefined;
  location: Location;
}

const literalConstants = (program: UsageModel): Constants => new Constants(program);

const keyOf = (label: object | string, place: Place | undefined): string =>
  [label, place?.root, ...(place?.path ?? [])].map(identity).join();

/** Answers one question. `Found` is the kind of event that it selects. */
export class Effects<Model extends UsageModel, Found extends Event = Event> {
  private readonly summaries = new Map<Activation, Map<Subject | undefined, Summary>>();
  private readonly moves = new Memo<Activation, Move[]>();
  private readonly solver: FixedPoint<Summary, Effect<Found>[]>;
  private readonly constants: Constants;

  constructor(
    private readonly program: Model,
    private readonly question: EffectQuestion<Model>,
  ) {
    this.constants = program.own(question.constants ?? literalConstants);
    this.solver = new FixedPoint<Summary, Effect<Found>[]>(program, {
      start: [],
      fold: ({ activation, subject }) => this.fold(activation, subject),
      same: (first, second) => first.length === second.length && first.every((each, at) => sameChain(each, second[at])),
    });
  }

  /**
   * Nearest first. With no subject: the effects on statics, and those with no place. With one: those on a local
   * variable or a parameter, or on `this` where the subject is the member function itself.
   */
  of(routine: Routine, subject?: Subject): Effect<Found>[] {
    return this.solver.of(this.summaryOf(activationOf(this.program, routine), subject));
  }

  /** The same for only some events of one routine, and for what their calls lead to. */
  behind(events: readonly Event[], subject?: Subject): Effect<Found>[] {
    const start = events[0] && activationOf(this.program, events[0].routine);
    return start ? this.solver.solve(this.fold(start, subject, this.movesAmong(events, start))) : [];
  }

  /** The same past a chain of calls, each made by the callee of the one before, whatever their timing or guards. */
  along(calls: readonly EventOf<"call">[], subject?: Subject): Effect<Found>[] {
    const [first, ...route] = calls;
    if (!first) return [];
    const start = activationOf(this.program, first.routine);
    return this.solver.solve(this.fold(start, subject, this.forced(first, start), route));
  }

  private summaryOf(activation: Activation, subject: Subject | undefined): Summary {
    const bySubject = remembered(this.summaries, activation, () => new Map<Subject | undefined, Summary>());
    return remembered(bySubject, subject, () => ({ activation, subject, location: activation.location }));
  }

  private movesAmong(events: readonly Event[], activation: Activation): Move[] {
    const { program, question, constants } = this;
    const { follows = happensAtOnce, stopsAt } = question;
    return events.flatMap((event): Move[] => {
      const selected = question.select(event, program);
      const callee = event.kind === "call" ? calleeOf(program, event, activation) : undefined;
      const isFollowed = event.kind === "call" && callee !== undefined && follows(event, callee, program);
      if (!selected && !isFollowed) return [];
      if (stopsAt && guardsAt(event, activation, constants).some((guard) => stopsAt(guard, event, program))) return [];
      const entered = isFollowed ? constants.enter(event, activation, callee) : undefined;
      return [{ event, label: selected === true ? "true" : selected || undefined, entered }];
    });
  }

  private forced(call: EventOf<"call">, activation: Activation): Move[] {
    const callee = calleeOf(this.program, call, activation);
    return callee ? [{ event: call, entered: this.constants.enter(call, activation, callee) }] : [];
  }

  private *fold(
    activation: Activation,
    subject: Subject | undefined,
    chosen?: Move[],
    route: readonly EventOf<"call">[] = [],
  ): Fold<Summary, Effect<Found>[]> {
    const { program, question } = this;
    const moves = chosen ?? this.moves.get(activation, () => this.movesAmong(activation.routine.events, activation));
    const nearest = new Map<string, Effect<Found>>();
    const add = (effect: Effect<Found>): void => {
      if ((nearest.get(effect.key)?.distance ?? Infinity) <= effect.distance) return;
      // A map keeps its order, and among effects that are equally near the earlier call has to come first.
      nearest.delete(effect.key);
      nearest.set(effect.key, effect);
    };
    const isOurs = (place: Place | undefined): place is Place =>
      place !== undefined && subjectOf(place, activation.routine) === subject;
    const ours = (place: Place | undefined): Place | undefined =>
      isOurs(place) ? (question.trim ? question.trim(place, program) : place) : undefined;

    for (const { event, label, entered } of moves) {
      if (label !== undefined) {
        const whole = question.placeOf ? question.placeOf(event) : event.kind === "access" ? event.place : undefined;
        const place = ours(whole);
        if (whole ? place : !subject)
          add({ event: event as Found, label, place, key: keyOf(label, place), activation, distance: 0 });
      }
      if (!entered || event.kind !== "call") continue;
      for (const { inner, bound } of passedSubjects(event, entered, subject, isOurs)) {
        const [next, ...later] = route;
        const effects = next
          ? yield* this.fold(entered, inner, this.forced(next, entered), later)
          : yield this.summaryOf(entered, inner);
        for (const rest of effects) {
          const place = bound ? ours(translate(rest.place, bound)) : rest.place;
          if (bound && !place) continue;
          const key = bound ? keyOf(rest.label, place) : rest.key;
          add({
            event: rest.event,
            label: rest.label,
            place,
            key,
            activation,
            distance: rest.distance + 1,
            via: { call: event, rest },
          });
        }
      }
    }
    const effects = [...nearest.values()].sort((first, second) => first.distance - second.distance);
    return program.budget.isOver("effects", effects.length, activation.location)
      ? effects.slice(0, BUDGET.effects.most)
      : effects;
  }
}

/** The callee's subjects that stand for a part of the caller's, each with what turns its places into the caller's. */
function passedSubjects(
  { receiver, args }: EventOf<"call">,
  entered: Activation,
  subject: Subject | undefined,
  isOurs: (place: Place | undefined) => boolean,
): { inner: Subject | undefined; bound?: Bound }[] {
  const { routine } = entered;
  const holdsIt = (value: Value | undefined): value is Value =>
    value !== undefined && (isOurs(value.place) || isOurs(pointee(value)));
  const parameters = routine.behaviour.parameters.flatMap((parameter, index) => {
    const value = args[index];
    const isCopy = parameter.type.kind === "builtin" || parameter.type.kind === "enum";
    return !isCopy && holdsIt(value) ? [{ inner: parameter, bound: new Map([[parameter, value]]) }] : [];
  });
  return [
    ...(!subject || captures(entered, subject) ? [{ inner: subject }] : []),
    ...(holdsIt(receiver) ? [{ inner: routine.outermost, bound: new Map([["this" as const, receiver]]) }] : []),
    ...parameters,
  ];
}

/** Asks a question once for each program. */
export function effects<Model extends UsageModel, Found extends Event = Event>(
  question: EffectQuestion<Model>,
): (program: Model) => Effects<Model, Found> {
  const make = (program: Model): Effects<Model, Found> => new Effects(program, question);
  return (program) => program.own(make);
}
