import { newStep, noteRead, type Step, switchTo } from "../reuse/reads.js";
import type { Expression } from "../../frontend/facts/code.js";
import { contains } from "../../frontend/facts/walk.js";
import type { Location, SourceFile } from "../files/source-file.js";
import { isBuiltin } from "../symbols/type.js";
import {
  type Event,
  type EventOf,
  type Local,
  type NamedValue,
  samePlace,
  type Value,
  type Variable,
} from "./event.js";
import { RoutineHead, type RoutineParts } from "./routine-head.js";

/** What evaluation finds out. */
export interface Behaviour {
  events: Event[];
  parameters: Local[];
  /** Lambdas, and initializers of local statics, directly inside. */
  nested: Routine[];
  /** The value of each `return`, or the one value of an initializer. */
  returns: Value[];
  /** Shared with the routines nested in it. */
  values: Map<Expression, Value>;
}

/**
 * Evaluating a routine asks for the results of others, which may ask for its own. Routines that wait for one another
 * so are found as in Tarjan's algorithm, and none of them learns another's result. So it does not matter which is
 * evaluated first. These are the routines whose circle is still open, and those being evaluated, innermost last.
 */
const open: Routine[] = [];
export const running: Routine[] = [];

/** Any piece of code that runs as a unit. It is evaluated when its behaviour is first asked for. */
export class Routine {
  readonly head: RoutineHead;
  readonly kind: RoutineHead["kind"];
  readonly name: string;
  readonly location: Location;
  readonly file: SourceFile;
  private found: Behaviour | undefined;
  private step: Step = 0;
  /** The lowest place in `open` that it waits for. Infinite once its circle has closed. */
  private lowLink = Infinity;

  constructor(
    head: RoutineParts,
    private readonly evaluate?: (routine: Routine) => void,
  ) {
    ({ kind: this.kind, name: this.name, location: this.location } = head);
    this.file = head.location.file;
    this.head = head instanceof RoutineHead ? head : new RoutineHead(head);
  }

  /** While it is being evaluated, this is what has been found so far. */
  get behaviour(): Behaviour {
    const found = this.found ?? this.findBehaviour();
    noteRead(this.step);
    return found;
  }

  private findBehaviour(): Behaviour {
    const outer = switchTo((this.step = newStep()));
    const values = this.head.parent?.behaviour.values ?? new Map<Expression, Value>();
    const found = (this.found = { events: [], parameters: [], nested: [], returns: [], values });
    const place = (this.lowLink = open.push(this) - 1);
    running.push(this);
    try {
      this.evaluate?.(this);
    } finally {
      running.pop();
      if (this.lowLink === place) for (const each of open.splice(place)) each.lowLink = Infinity;
      else this.keepAskerOpen();
    }
    switchTo(outer);
    return found;
  }

  private keepAskerOpen(): void {
    const asker = running.at(-1);
    if (asker) asker.lowLink = Math.min(asker.lowLink, this.lowLink);
  }

  get isEvaluated(): boolean {
    return this.found !== undefined;
  }

  /** In the order of execution, with branches one after the other. */
  get events(): Event[] {
    return this.behaviour.events;
  }

  /** The value that it gives, as far as its `return` statements agree. */
  get result(): Value | undefined {
    const { returns } = this.behaviour;
    if (this.lowLink !== Infinity) return void this.keepAskerOpen();
    const only = returns.length === 1 ? returns[0] : undefined;
    return only && !isBuiltin(only.type, "nullptr_t") ? only : commonValue(returns);
  }

  /** The function, or other outermost routine, that it is written in. */
  get outermost(): Routine {
    return this.head.parent?.outermost ?? this;
  }

  /** Itself, and every routine written inside it. */
  get withNested(): Routine[] {
    const { nested } = this.behaviour;
    return nested.length === 0 ? [this] : [this, ...nested.flatMap((each) => each.withNested)];
  }

  eventsOf<Kind extends Event["kind"]>(kind: Kind): EventOf<Kind>[] {
    return this.events.filter((event): event is EventOf<Kind> => event.kind === kind);
  }

  valueAt(expression: Expression): Value | undefined {
    // A lambda is evaluated only on demand.
    const { values, nested } = this.behaviour;
    return values.get(expression) ?? nested.find(({ location }) => contains(location, expression))?.valueAt(expression);
  }

  /** The variable that a name or member expression refers to. */
  variableNamedBy(expression: Expression): Variable | undefined {
    const value: NamedValue | undefined = this.valueAt(expression);
    return expression.kind === "name" || expression.kind === "member" ? value?.named : undefined;
  }
}

/** A returned null pointer does not disagree with anything. */
function commonValue(values: Value[]): Value | undefined {
  const [first, ...rest] = values.filter(({ type }) => !isBuiltin(type, "nullptr_t"));
  if (!first) return undefined;
  const agreed = rest.every((value) => samePlace(value.place, first.place) || samePlace(value.target, first.target));
  return agreed ? first : { type: first.type };
}
