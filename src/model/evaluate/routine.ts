import { newStep, noteRead, type Step, switchTo } from "../reuse/reads.js";
import type { Expression, Node } from "../../frontend/facts/code.js";
import { type Code, contains, walkAll } from "../../frontend/facts/walk.js";
import type { Location, SourceFile } from "../files/source-file.js";
import type { Site } from "../symbols/site.js";
import { FunctionDeclaration } from "../symbols/symbols.js";
import { type ClassType, isBuiltin, type Type, UNKNOWN } from "../symbols/type.js";
import {
  type Event,
  type EventOf,
  type Local,
  type NamedValue,
  samePlace,
  type Value,
  type Variable,
} from "./event.js";

/** What is known of a routine without evaluating it. */
export interface RoutineHead {
  kind:
    "function" | "constructor" | "destructor" | "lambda" | "initializer" | "member-initializer" | "default-argument";
  /** The function's, or that of the variable, field or parameter that it initializes. */
  name: string;
  location: Location;
  site: Site;
  /** Its statements and expressions as written. */
  readonly code: Code[];
  /** Absent for an implicit constructor or destructor. */
  definition?: FunctionDeclaration;
  /** What an initializer or member initializer initializes. */
  variable?: Variable;
  thisType?: ClassType;
  /** The routine around a lambda, or around a local static's initializer. */
  parent?: Routine;
}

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
  readonly kind: RoutineHead["kind"];
  readonly name: string;
  readonly location: Location;
  readonly file: SourceFile;
  private found: Behaviour | undefined;
  private parents: Map<Node, Code | undefined> | undefined;
  private step: Step = 0;
  /** The lowest place in `open` that it waits for. Infinite once its circle has closed. */
  private lowLink = Infinity;

  constructor(
    readonly head: RoutineHead,
    private readonly evaluate?: (routine: Routine) => void,
  ) {
    ({ kind: this.kind, name: this.name, location: this.location } = head);
    this.file = head.location.file;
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

  /** Its own, and those of the routines written inside it. */
  get allEvents(): Event[] {
    return this.behaviour.nested.length === 0 ? this.events : this.withNested.flatMap(({ events }) => events);
  }

  eventsOf<Kind extends Event["kind"]>(kind: Kind): EventOf<Kind>[] {
    return this.events.filter((event): event is EventOf<Kind> => event.kind === kind);
  }

  valueAt(expression: Expression): Value | undefined {
    // A lambda is evaluated only on demand.
    const { values, nested } = this.behaviour;
    const mayHoldIt = ({ kind, location }: Routine): boolean => kind !== "lambda" || contains(location, expression);
    return (
      values.get(expression) ??
      nested
        .filter(mayHoldIt)
        .map((inner) => inner.valueAt(expression))
        .find(Boolean)
    );
  }

  typeAt(expression: Expression): Type {
    return this.valueAt(expression)?.type ?? UNKNOWN;
  }

  /** The call that an expression itself makes. */
  callAt(node: Node): EventOf<"call"> | undefined {
    return this.allEvents.findLast((event): event is EventOf<"call"> => event.kind === "call" && event.node === node);
  }

  /** The code directly around a node. */
  parentOf(node: Node): Code | undefined {
    const { code } = this.head;
    if (!this.parents) {
      const parents = (this.parents = new Map());
      walkAll(code, (part, parent) => void parents.set(part, parent));
    }
    return this.parents.get(node);
  }

  /** Innermost first. */
  ancestorsOf(node: Node): Code[] {
    const ancestors: Code[] = [];
    for (let at = this.parentOf(node); at; at = this.parentOf(at)) ancestors.push(at);
    return ancestors;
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
