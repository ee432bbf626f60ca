import { posix } from "node:path";
import {
  byDefault,
  type Call,
  choiceOf,
  Handle,
  lift,
  type Plain,
  truthOf,
  UNKNOWN,
  type Value,
} from "../script/script-values.js";
import type { BuildLine, Presence, TargetKind } from "../target.js";
import type { MesonProject } from "./meson-project.js";

/** A call that declares a target. Its arguments are its fields. */
export class MesonTarget extends Handle {
  /** The static one of `both_libraries`. */
  twin?: MesonTarget;
  isTest = false;

  constructor(
    name: string,
    fields: Map<string, Value>,
    readonly place: { kind: TargetKind; folder: string; project: MesonProject; presence: Presence; at: BuildLine },
  ) {
    super("target", name, fields);
  }

  call(method: string): Value {
    if (method === "get_static_lib") return this.twin ?? this;
    if (method === "get_shared_lib") return this;
    if (method === "name") return this.name;
    return method === "found" || UNKNOWN;
  }
}

/** What `host_machine` and a compiler answer for GCC on Linux. */
const PLATFORM = new Map([
  ["system", "linux"],
  ["kernel", "linux"],
  ["cpu", "x86_64"],
  ["cpu_family", "x86_64"],
  ["endian", "little"],
  ["get_id", "gcc"],
  ["get_argument_syntax", "gcc"],
]);

export function platformMethod(method: string, { args }: Call): Value {
  if (method === "get_supported_arguments") return args.map((value) => ({ value, presence: "perhaps" }));
  const answer = PLATFORM.get(method);
  return answer === undefined ? UNKNOWN : byDefault(answer);
}

/** Something from outside. The build stops when a required one is missing, so what follows may count on it. */
export function lookedUp(kind: string, { args: [name], named }: Call): Handle {
  const found = lift(named.get("required") ?? true, (required) => {
    if (required === "disabled" || name === "") return false;
    return required === true || required === "enabled" || UNKNOWN;
  });
  return new Handle(kind, typeof name === "string" ? name : "", new Map([["found", found]]));
}

/** A feature option is one of the strings `enabled`, `disabled` and `auto`. Nothing for another kind of method. */
export function featureMethod(state: Plain, method: string, condition: Value): Value | undefined {
  if (state !== "enabled" && state !== "disabled" && state !== "auto") return undefined;
  if (method === "enabled" || method === "disabled" || method === "auto") return state === method;
  if (method === "allowed") return state !== "disabled";
  if (!/^(require|(enable|disable)(_auto)?_if)$/.test(method)) return undefined;
  // A feature that is set against its condition stops the build.
  if (state !== "auto") return state;
  const { yes, no } = truthOf(condition);
  const [changed, kept] = method === "require" ? [no, yes] : [yes, no];
  return choiceOf([
    ...(changed ? [{ value: method.startsWith("enable") ? "enabled" : "disabled", presence: changed }] : []),
    ...(kept ? [{ value: state, presence: kept }] : []),
  ]);
}

/** The methods of the `fs` module that only look at a path's spelling. */
export function pathMethod(method: string, path: string, second: Value | undefined): Value {
  const { base, name, ext } = posix.parse(path);
  if (method === "replace_suffix" && typeof second === "string")
    return path.slice(0, path.length - ext.length) + second;
  return (
    new Map([
      ["name", base],
      ["stem", name],
      ["parent", posix.dirname(path)],
    ]).get(method) ?? UNKNOWN
  );
}
