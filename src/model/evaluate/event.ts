import type { Expression, LocalVariable, Node, Parameter, Statement } from "../../frontend/facts/code.js";
import type { Location } from "../files/source-file.js";
import type { FunctionSymbol, Storage, VariableSymbol } from "../symbols/symbols.js";
import type { ClassType, Type } from "../symbols/type.js";
import type { Routine } from "./routine.js";

/** A parameter, or a variable declared in a block. Each instance of a template has its own. */
export interface Local {
  kind: "local";
  name: string;
  type: Type;
  storage: Storage;
  owner: Routine;
  location: Location;
  /** Exactly one of these is set, except for a lambda's init-capture and the names of a structured binding. */
  parameter?: Parameter;
  variable?: LocalVariable;
  /** What it was initialized with. */
  value?: Value;
  /** The run-once initialization of a static one. */
  initializer?: Routine;
}

export type Variable = VariableSymbol | Local;

/** A field, `*` for what a pointer points to, or `[]` for an element. */
export type Step = VariableSymbol | "*" | "[]";

/** An object: a variable or `*this`, and the way from there. References are already seen through. */
export interface Place {
  root: Variable | "this";
  path: readonly Step[];
}

/** What is known of an expression. */
export interface Value {
  /** Never a reference. */
  type: Type;
  /** Absent when it is not known. */
  category?: "lvalue" | "xvalue" | "prvalue";
  /** The literal `0` is a null pointer too. A string literal has a pointer's type here, and binds as an array. */
  literal?: "zero" | "string";
  /** The object that it denotes. */
  place?: Place;
  /** For a pointer, the object that it is known to point to. */
  target?: Place;
  /** The class of the object that it is or points to, when that has just been constructed. */
  made?: ClassType;
  /** A lambda, or the overloads of a function name. */
  callable?: Routine | FunctionSymbol[];
}

/** The value of a name or member expression, with the variable that it names even when that is an alias. */
export interface NamedValue extends Value {
  named?: Variable;
}

/** A block scope. An `if` is one, with another inside it for each branch. */
export interface Block {
  outer?: Block;
  /** The branch of an `if`, or the handler of a `try`, that it is. */
  branch?: Statement;
}

/** What holds at one point of a routine. */
export interface Context {
  block: Block;
  /** The tests that decide whether this point is reached: enclosing ones, and those of earlier early exits. */
  conditions: readonly Expression[];
  loops: readonly Statement[];
}

export interface Access {
  kind: "access";
  /**
   * `bind` and `address` make a reference or a pointer, and touch nothing by themselves. `escape` hands the object
   * to code that we cannot see.
   */
  mode: "read" | "write" | "bind" | "address" | "escape";
  place: Place;
  type: Type;
  /** The type behind the reference that it is passed as or bound to, if it is. */
  boundAs?: Type;
  /** For a plain assignment, `reset` or `store`: the new value. */
  assigned?: Expression;
}

export interface Call {
  kind: "call";
  /** `once` is a local static's initialization or `call_once`. `thread` and `exit` happen some other time. */
  timing: "now" | "once" | "thread" | "exit";
  /** As written. For a function from outside the repository, with its namespace. */
  name: string;
  /** The function that overload resolution chose. */
  function?: FunctionSymbol;
  /** The functions that it may be, where overload resolution could not tell. */
  overloads?: FunctionSymbol[];
  /** The code that runs, when that is certain and in the repository. */
  callee?: Routine;
  /** A virtual call, whose callee depends on the class of the object. */
  dispatches?: boolean;
  /** The function pointer or object that is called, when it is not known what it holds. */
  through?: Place;
  /** Not declared in the repository. */
  external?: boolean;
  /** The type whose constructor this is. */
  constructs?: Type;
  receiver?: Value;
  args: Value[];
}

export type EventDetail =
  | Access
  | Call
  | { kind: "new"; type: Type }
  | { kind: "delete"; pointer: Value }
  | { kind: "declare"; local: Local }
  /** A function or lambda is stored or passed on, so it may be called from anywhere. */
  | { kind: "function-escape"; callable: Routine | FunctionSymbol[] }
  /** A name that did not resolve, or a statement that was not read. */
  | { kind: "opaque"; name?: string };

/** Something that a routine does. */
export type Event = EventDetail & { node: Node; context: Context; routine: Routine };

export type EventOf<Kind extends Event["kind"]> = Event & { kind: Kind };

export const locationOf = ({ routine, node }: Event): Location => routine.file.at(node);

/**
 * A path that takes the same two steps again has gone round a recursive type, and folds back to where it first took
 * them. So the later nodes of a list are one place, as the elements of an array are, and places are finitely many.
 */
export function extend(place: Place | undefined, ...steps: readonly Step[]): Place | undefined {
  if (!place || steps.length === 0) return place;
  const path = place.path.slice();
  for (const step of steps) {
    const earlier = path.findIndex((each, index) => index > 0 && each === step && path[index - 1] === path.at(-1));
    if (earlier < 0) path.push(step);
    else path.length = earlier + 1;
  }
  return { root: place.root, path };
}

/** The object that a pointer value points to. */
export function pointee({ target, place }: Pick<Value, "target" | "place">): Place | undefined {
  return target ?? extend(place, "*");
}

export function samePlace(first: Place | undefined, second: Place | undefined): boolean {
  if (!first || first.root !== second?.root || first.path.length !== second.path.length) return false;
  return first.path.every((step, index) => step === second.path[index]);
}

/** The variable with static storage that a place lies in or hangs from. Thread-local ones do not count. */
export function staticRoot(place: Place | undefined): Variable | undefined {
  return place && place.root !== "this" && place.root.storage === "static" ? place.root : undefined;
}

/** The variable that a place is, whole. */
export function variableAt(place: Place | undefined): Variable | undefined {
  return place && place.root !== "this" && place.path.length === 0 ? place.root : undefined;
}

export const touches = (event: Event): event is EventOf<"access"> =>
  event.kind === "access" && (event.mode === "read" || event.mode === "write");
