import { type Code, IndexedCode, codeOf } from "../../frontend/facts/walk.js";
import type { Location } from "../files/source-file.js";
import type { Site } from "../symbols/site.js";
import type { FunctionDeclaration } from "../symbols/symbols.js";
import type { ClassType } from "../symbols/type.js";
import type { Variable } from "./event.js";
import type { Routine } from "./routine.js";

export interface RoutineParts {
  kind:
    "function" | "constructor" | "destructor" | "lambda" | "initializer" | "member-initializer" | "default-argument";
  /** The function's, or that of the variable, field or parameter that it initializes. */
  name: string;
  location: Location;
  site: Site;
  /** Its statements and expressions as written. A function puts off unpacking them. */
  code: Code[] | (() => Code[]);
  /** Absent for an implicit constructor or destructor. */
  definition?: FunctionDeclaration;
  /** What an initializer or member initializer initializes. */
  variable?: Variable;
  thisType?: ClassType;
  /** The routine around a lambda, or around a local static's initializer. */
  parent?: Routine;
}

/** What is known of a routine without evaluating it. */
export class RoutineHead implements RoutineParts {
  readonly kind: RoutineParts["kind"];
  readonly name: string;
  readonly location: Location;
  readonly site: Site;
  readonly definition: FunctionDeclaration | undefined;
  readonly variable: Variable | undefined;
  readonly thisType: ClassType | undefined;
  readonly parent: Routine | undefined;
  private readonly written: RoutineParts["code"];
  private indexed: Code[] | undefined;

  constructor(parts: RoutineParts) {
    ({ kind: this.kind, name: this.name, location: this.location, site: this.site, code: this.written } = parts);
    ({ definition: this.definition, variable: this.variable, thisType: this.thisType, parent: this.parent } = parts);
  }

  get code(): Code[] {
    const { written, definition } = this;
    definition?.file.noteSpan(definition.fact);
    return (this.indexed ??= new IndexedCode(typeof written === "function" ? written() : written));
  }

  /** For a look that keeps nothing, which is what most bodies get. Its nodes may not be those of `code`. */
  peekAtCode(): Code[] {
    const body = this.indexed ? undefined : this.definition?.peekAtBody();
    return body ? new IndexedCode(codeOf(body)) : this.code;
  }
}
