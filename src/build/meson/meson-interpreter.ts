import { kindOfPath } from "../../core/paths.js";
import type { ConfiguredFile } from "../build.js";
import { joinedPath } from "../script/script-operators.js";
import {
  type Call,
  defaultOf,
  Handle,
  lift,
  type List,
  listOf,
  type Plain,
  UNKNOWN,
  type Value,
} from "../script/script-values.js";
import type { TargetKind } from "../target.js";
import { ConfigurationData } from "./meson-configuration.js";
import { MesonFolders } from "./meson-folders.js";
import { featureMethod, lookedUp, MesonTarget, pathMethod, platformMethod } from "./meson-objects.js";
import { absolutePath, repositoryPath } from "./meson-paths.js";

const KINDS = new Map<Value, TargetKind>([
  ["executable", "executable"],
  ["static_library", "static"],
  ["shared_library", "shared"],
  ["both_libraries", "shared"],
  ["shared_module", "module"],
]);

/** Runs `meson.build` files, and keeps the calls that declare targets. */
export class MesonInterpreter extends MesonFolders {
  readonly targets: MesonTarget[] = [];
  readonly installed: string[] = [];
  readonly configuredFiles: ConfiguredFile[] = [];
  protected builtIn(name: string): Value {
    if (name === "meson") return new Handle("meson");
    return /^(host|build|target)_machine$/.test(name) ? new Handle("platform") : UNKNOWN;
  }

  protected callFunction(name: string, call: Call): Value {
    const { args, named } = call;
    const first = defaultOf(args[0]) ?? UNKNOWN;
    const text = typeof first === "string" ? this.paidFor(first) : undefined;
    if (KINDS.has(name) || name === "library") return this.declare(name, text, call);
    switch (name) {
      case "project":
        [this.project.name, this.project.version] = [text ?? "", named.get("version") ?? UNKNOWN];
        this.project.defaults = new Map([...this.settingsIn(named.get("default_options")), ...this.project.defaults]);
        return null;
      case "option":
        this.project.declared.set(text ?? "", named);
        return null;
      case "get_option":
        return text === undefined ? UNKNOWN : this.paidFor(this.project.option(text));
      case "subdir":
        return this.subdir(args[0] ?? UNKNOWN, named.has("if_found"));
      case "subdir_done":
        this.jump("return");
        return null;
      case "subproject":
        return this.subproject(text, named.get("default_options"));
      case "build_target":
        return this.declare(defaultOf(named.get("target_type")) ?? UNKNOWN, text, call);
      case "files":
      case "include_directories":
        return this.paths(listOf(args));
      case "join_paths":
        return this.joinedPaths(args);
      case "declare_dependency":
        return new Handle(
          "dependency",
          "",
          new Map([
            ...named,
            ["found", true],
            ["sources", this.paths(named.get("sources"))],
            ["include_directories", this.paths(named.get("include_directories"))],
          ]),
        );
      case "dependency":
        return this.dependency(first, call);
      case "find_program":
        return lookedUp("program", call);
      case "add_project_arguments":
      case "add_global_arguments":
      case "add_project_dependencies":
        if (
          named.get("native") !== true &&
          this.flattened(named.get("language")).some(({ value }) => value === "cpp")
        ) {
          const list = name.endsWith("dependencies")
            ? this.project.dependencies
            : name.includes("global")
              ? this.project.globalFlags
              : this.project.flags;
          list.push({ value: listOf(args), presence: this.presence });
        }
        return null;
      case "configuration_data":
        return new ConfigurationData(this.paidFor(first));
      case "configure_file":
      case "custom_target":
      case "vcs_tag":
        return this.generated(named);
      case "install_headers":
      case "install_subdir":
        for (const path of this.repositoryPaths(listOf(args))) this.installed.push(path);
        return null;
      case "test":
      case "benchmark":
        for (const { value } of this.flattened(args[1])) if (value instanceof MesonTarget) value.isTest = true;
        return null;
      case "set_variable":
        if (text !== undefined) this.scope.variables.set(text, args[1] ?? UNKNOWN);
        return null;
      case "get_variable":
        return text === undefined ? UNKNOWN : (this.variable(text) ?? args[1] ?? UNKNOWN);
      case "is_variable":
        return text !== undefined && this.variable(text) === undefined ? false : UNKNOWN;
      case "import":
        return new Handle("module", text);
      case "disabler":
        return new Handle("dependency", "", new Map([["found", false]]));
      default:
        return name === "range" ? this.range(args) : UNKNOWN;
    }
  }

  protected override callPlainMethod(owner: Plain, method: string, call: Call): Value {
    return featureMethod(owner, method, call.args[0] ?? UNKNOWN) ?? super.callPlainMethod(owner, method, call);
  }

  protected callMethod(owner: Handle, method: string, call: Call): Value {
    const [first = UNKNOWN, second] = call.args;
    if (owner instanceof ConfigurationData) return owner.call(method, call, this);
    if (owner instanceof MesonTarget) return owner.call(method);
    if (method === "found") return owner.kind === "subproject" || (owner.fields.get("found") ?? UNKNOWN);
    if (method === "find_library") return lookedUp("dependency", call);
    if (owner.kind === "platform") return platformMethod(method, call);
    if (owner.kind === "meson") return this.mesonMethod(method, first, second);
    if (owner.kind === "dependency" && method === "as_system") return owner;
    // A subproject that Meson would download is a library from outside, like any other.
    if (owner.kind === "download") return new Handle("dependency", owner.name);
    if (typeof first !== "string") return UNKNOWN;
    if (owner.kind === "subproject") return owner.fields.get(first) ?? second ?? UNKNOWN;
    return owner.name === "fs" ? pathMethod(method, this.paidFor(first), second) : UNKNOWN;
  }

  private declare(type: Value, name: string | undefined, { args, named }: Call): Value {
    const { folder, project, presence, at } = this;
    const style =
      this.settingsIn(named.get("override_options")).get("default_library") ??
      defaultOf(project.option("default_library"));
    const kind = type === "library" ? (style === "static" ? "static" : "shared") : KINDS.get(type);
    if (!kind) this.reading.skip(at, "a target's type is not known");
    if (!kind) return UNKNOWN;
    const fields = new Map([
      ...named,
      ["sources", listOf([...args.slice(1), named.get("sources") ?? null, named.get("objects") ?? null])],
    ]);
    const add = (made: TargetKind): MesonTarget => {
      const target = new MesonTarget(name ?? `${at.path}:${at.line}`, fields, {
        kind: made,
        folder,
        project,
        presence,
        at,
      });
      this.reading.check("targets", this.targets.push(target), at);
      return target;
    };
    const target = add(kind);
    if (type === "both_libraries" || (type === "library" && style === "both")) target.twin = add("static");
    return target;
  }

  /** Made absolute, so that they mean the same in another folder. */
  private paths(value: Value | undefined): List {
    return this.flattened(value).map((entry) =>
      typeof entry.value === "string" ? { ...entry, value: absolutePath(this.folder, entry.value) } : entry,
    );
  }

  private repositoryPaths(value: Value | undefined): string[] {
    return this.flattened(value).flatMap((entry) =>
      typeof entry.value === "string" ? (repositoryPath(this.folder, entry.value) ?? []) : [],
    );
  }

  private joinedPaths(parts: Value[]): Value {
    const join = (left: Plain, right: Plain): Value =>
      typeof left === "string" && typeof right === "string" ? joinedPath(left, right) : UNKNOWN;
    const all = Array.isArray(parts[0]) ? parts[0].map(({ value }) => value) : parts;
    return all.reduce((path, part) => this.paidFor(lift(path, (left) => lift(part, (right) => join(left, right)))), "");
  }

  private generated(named: Call["named"]): Value {
    const [template] = this.repositoryPaths(named.get("input"));
    const outputs = this.flattened(named.get("output")).map(({ value }) => value);
    const [output] = outputs;
    if (template !== undefined && typeof output === "string" && named.has("configuration")) {
      const configuration = named.get("configuration") ?? UNKNOWN;
      const data =
        configuration instanceof ConfigurationData ? configuration : new ConfigurationData(this.paidFor(configuration));
      this.configuredFiles.push({
        template,
        name: output,
        defines: data.definesIn(this.paidFor(this.reading.files.textOf(template) ?? "")),
      });
      return absolutePath("", template);
    }
    const isHeader = (name: Plain): boolean => typeof name === "string" && kindOfPath(name) === "header";
    return new Handle(
      "generated",
      "",
      new Map([["sources", outputs.every(isHeader) ? [] : [...this.paths(named.get("input")), ...listOf([UNKNOWN])]]]),
    );
  }
}
