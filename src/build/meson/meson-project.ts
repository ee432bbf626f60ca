import { byDefault, type Call, type List, listOf, UNKNOWN, type Value, within } from "../script/script-values.js";

const BUILT_IN_OPTIONS = new Map<string, string | boolean>([
  ["default_library", "shared"],
  ["cpp_std", "none"],
  ["buildtype", "debug"],
  ["debug", true],
  ["optimization", "0"],
  ["auto_features", "auto"],
  ["b_sanitize", "none"],
  ["b_ndebug", "false"],
  ["b_coverage", false],
  ["b_lto", false],
  ["werror", false],
  ["prefix", "/usr/local"],
  ["includedir", "include"],
  ["libdir", "lib"],
  ["bindir", "bin"],
  ["datadir", "share"],
]);

/** The main project or a subproject, with its options. */
export class MesonProject {
  name = "";
  version: Value = UNKNOWN;
  /** From `add_project_arguments`, `add_global_arguments` and `add_project_dependencies`. */
  readonly flags: List = [];
  readonly globalFlags: List = [];
  readonly dependencies: List = [];
  readonly declared = new Map<string, Call["named"]>();
  /** From `default_options`. */
  defaults = new Map<string, string>();

  constructor(
    readonly folder: string,
    private readonly given: Readonly<Record<string, string>>,
    readonly parent?: MesonProject,
  ) {}

  option(name: string): Value {
    const declaration = this.declared.get(name);
    const key = this.parent && declaration ? `${this.folder.slice(this.folder.lastIndexOf("/") + 1)}:${name}` : name;
    const text = Object.hasOwn(this.given, key) ? this.given[key] : this.defaults.get(name);
    if (!declaration) {
      if (text === undefined && this.parent) return this.parent.option(name);
      const usual = BUILT_IN_OPTIONS.get(name);
      if (typeof usual === "boolean") return byDefault(text === undefined ? usual : text === "true", [true, false]);
      return byDefault(text ?? usual ?? UNKNOWN);
    }
    if (declaration.get("yield") === true && this.parent?.declared.has(name)) return this.parent.option(name);
    const value = text ?? declaration.get("value");
    const choices = declaration.get("choices");
    switch (declaration.get("type")) {
      case "boolean":
        return byDefault(value !== false && value !== "false", [true, false]);
      case "feature":
        return byDefault(
          (value ?? "auto") === "auto"
            ? (this.given["auto_features"] ?? this.defaults.get("auto_features") ?? "auto")
            : (value ?? "auto"),
          ["enabled", "disabled"],
        );
      case "combo":
        return byDefault(value ?? (Array.isArray(choices) ? choices[0]?.value : undefined) ?? UNKNOWN);
      case "integer":
        return byDefault(typeof value === "string" ? Number(value) : (value ?? UNKNOWN));
      case "array": {
        const chosen =
          typeof value === "string" ? listOf(value.split(",", 1000).filter(Boolean)) : (value ?? choices ?? []);
        const others = Array.isArray(choices) ? choices : listOf([UNKNOWN]);
        return Array.isArray(chosen) ? [...within("default", chosen), ...within("optional", others)] : UNKNOWN;
      }
      default:
        return byDefault(value ?? "");
    }
  }
}
