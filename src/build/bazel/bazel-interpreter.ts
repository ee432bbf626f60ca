import { remembered } from "../../core/collections.js";
import { folderOf } from "../file-tree.js";
import type { BuildReading } from "../reading.js";
import { ScriptInterpreter } from "../script/script-interpreter.js";
import { textFrom } from "../script/script-operators.js";
import {
  type Call,
  dictOf,
  entriesOf,
  fromElements,
  Handle,
  lift,
  listOf,
  negationOf,
  type Plain,
  sizeOf,
  UNKNOWN,
  type Value,
} from "../script/script-values.js";
import { newScope } from "../script/statement-runner.js";
import type { BuildLine, Presence } from "../target.js";
import { globMatcher } from "./bazel-glob.js";
import { BUILD_FILES, folderWith, type Workspace } from "./bazel-labels.js";

export interface BazelRule {
  kind: string;
  label: string;
  package: string;
  attributes: Map<string, Value>;
  presence: Presence;
  /** In the BUILD file, even when a macro declares it. */
  at: BuildLine;
}

/** Runs BUILD files and the macros that they load, and keeps the rules that they declare. */
export class BazelInterpreter extends ScriptInterpreter {
  readonly rules = new Map<string, BazelRule>();
  private buildLine: BuildLine = { path: "", line: 1 };
  private readonly modules = new Map<string, Map<string, Value>>();
  private readonly packageFiles = new Map<string, string[]>();

  constructor(
    readonly workspace: Workspace,
    reading: BuildReading,
  ) {
    super("starlark", reading);
  }

  private get package(): string {
    return this.workspace.packageOf(this.buildLine.path);
  }

  readPackage(path: string): void {
    this.buildLine = { path, line: 1 };
    this.attempt(() => this.inScope(newScope(), () => this.runFile(path)));
  }

  override invoke(callee: Value, name: string, call: Call): Value {
    if (this.at.path === this.buildLine.path) this.buildLine = this.at;
    return super.invoke(callee, name, call);
  }

  protected builtIn(name: string): Value {
    return name === "pass" ? null : new Handle("outside", name);
  }

  protected callMethod(owner: Handle, method: string, call: Call): Value {
    const field = owner.fields.get(method);
    return field === undefined && owner.kind !== "outside" ? UNKNOWN : this.invoke(field ?? UNKNOWN, method, call);
  }

  protected callFunction(name: string, call: Call): Value {
    const { args, named } = call;
    const [first = null, second] = args;
    switch (name) {
      case "load":
        return this.load(call);
      case "glob":
        return this.glob(named.get("include") ?? first, named.get("exclude") ?? second);
      case "select":
      case "with_or":
        return new Handle("select", "", new Map([["arms", first]]));
      case "struct":
        return new Handle("struct", "", named);
      case "package_name":
        return this.package;
      case "Label":
        return this.labelHere(first) ?? UNKNOWN;
      case "dict":
        this.spend(sizeOf(first));
        return first instanceof Map || first === null ? new Map([...(first ?? []), ...dictOf(named)]) : UNKNOWN;
      case "range":
        return this.range(args);
    }
    const target = named.get("name");
    if (typeof target === "string") this.declare(name, target, named);
    else if (named.has("srcs") && target !== undefined) this.reading.skip(this.buildLine, "a rule's name is not known");
    this.spend(sizeOf(first) * 20);
    return args.length === 1 ? lift(first, (value) => converted(name, value)) : UNKNOWN;
  }

  private declare(kind: string, name: string, attributes: Map<string, Value>): void {
    this.spend(20 + attributes.size);
    const label = this.paidFor(`//${this.package}:${name}`);
    this.rules.set(label, {
      kind,
      label,
      package: this.package,
      attributes,
      presence: this.presence,
      at: this.buildLine,
    });
  }

  /** A label as the file that spells it means it, whichever package calls. */
  private labelHere(written: Value | undefined): string | undefined {
    if (typeof written !== "string") return undefined;
    const folder = folderWith(BUILD_FILES, this.at.path, this.reading.files) ?? folderOf(this.at.path);
    return this.paidFor(this.workspace.label(written, this.workspace.packageOf(`${folder}/BUILD`)));
  }

  private load({ args: [label, ...names], named }: Call): Value {
    const path = this.workspace.pathOf(this.labelHere(label) ?? "");
    let module = path === undefined ? undefined : this.modules.get(path);
    if (path !== undefined && !module) {
      const scope = newScope();
      // A file that loads itself finds this unfinished entry.
      this.modules.set(path, scope.variables);
      this.inScope(scope, () => this.runFile(path));
      this.modules.set(path, (module = scope.variables));
    }
    for (const [local, original] of [...names.map((name) => [name, name]), ...named]) {
      if (typeof local !== "string" || typeof original !== "string") continue;
      const value = module?.get(original);
      this.scope.variables.set(local, value === undefined ? this.builtIn(original) : value);
    }
    return null;
  }

  private glob(include: Value, exclude: Value | undefined): Value {
    const { files } = this.reading;
    const folder = folderOf(this.buildLine.path);
    const paths = remembered(this.packageFiles, folder, () =>
      files
        .filesUnder(folder)
        .filter((path) => folderWith(BUILD_FILES, this.paidFor(path), files) === folder)
        .map((path) => (folder ? path.slice(folder.length + 1) : path)),
    );
    const [included = [], excluded = []] = [include, exclude].map((patterns) =>
      this.flattened(patterns).map(({ value }) => {
        if (typeof value !== "string") return undefined;
        this.spend(paths.length * (0.2 + value.length / 200));
        return globMatcher(value);
      }),
    );
    const presence = excluded.includes(undefined) ? "perhaps" : "always";
    const found = paths.filter(
      (path) => included.some((test) => test?.(path)) && !excluded.some((test) => test?.(path)),
    );
    this.spend(found.length);
    return [...found, ...(included.includes(undefined) ? ([UNKNOWN] as const) : [])].map((value) => ({
      value,
      presence,
    }));
  }
}

/** The built-in functions of one argument. */
function converted(name: string, value: Plain): Value {
  if (name === "str") return textFrom([value]);
  if (name === "bool") return negationOf(negationOf(value));
  if (name === "len" && typeof value === "string") return value.length;
  if (name === "type" && typeof value === "string") return "string";
  if (!Array.isArray(value) && !(value instanceof Map)) return UNKNOWN;
  const entries = entriesOf(value);
  if (["list", "tuple", "sorted", "reversed"].includes(name)) return entries;
  if (name === "len") return fromElements(entries, (elements) => elements.length);
  return name === "enumerate"
    ? fromElements(entries, (all) => listOf(all.map((each, index) => listOf([index, each]))))
    : UNKNOWN;
}
