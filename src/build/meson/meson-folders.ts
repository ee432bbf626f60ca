import { posix } from "node:path";
import { remembered } from "../../core/collections.js";
import { folderOf } from "../file-tree.js";
import type { BuildReading } from "../reading.js";
import { ScriptInterpreter } from "../script/script-interpreter.js";
import { joinedPath, textFrom } from "../script/script-operators.js";
import {
  absenceOf,
  armsOf,
  byDefault,
  type Call,
  defaultOf,
  Handle,
  type Plain,
  UNKNOWN,
  type Value,
} from "../script/script-values.js";
import { newScope } from "../script/statement-runner.js";
import { both } from "../target.js";
import { lookedUp } from "./meson-objects.js";
import { absolutePath, BUILD_ROOT, repositoryPath } from "./meson-paths.js";
import { MesonProject } from "./meson-project.js";

/** The part of running Meson that goes from one folder, project or subproject to the next. */
export abstract class MesonFolders extends ScriptInterpreter {
  readonly projects: MesonProject[] = [];
  /** Some file that the build runs was not. */
  hasUnreadFile = false;
  protected project: MesonProject;
  private readonly subprojects = new Map<string, Value>();
  private readonly overrides = new Map<Value, Value>();

  constructor(folder: string, reading: BuildReading) {
    super("meson", reading);
    this.project = new MesonProject(folder, reading.options);
  }

  protected get folder(): string {
    return folderOf(this.at.path);
  }

  /** Gives the project's variables. */
  readProject(project = this.project): Map<string, Value> {
    const [outer, scope] = [this.project, newScope()];
    this.projects.push((this.project = project));
    this.inScope(scope, () => {
      const paths = ["meson.options", "meson_options.txt"].map((name) => posix.join(project.folder, name));
      const options = paths.find((path) => this.reading.files.isFile(path));
      if (options) this.runFile(options);
      this.runFolder(project.folder);
    });
    this.project = outer;
    return scope.variables;
  }

  /** Settings such as `default_options`, which are a dict or a list of `name=value`. */
  settingsIn(value: Value | undefined): Map<string, string> {
    const texts = this.flattened(value).flatMap(({ value: each, presence }) => {
      if (presence === "optional") return [];
      return each instanceof Map
        ? [...this.paidFor(each)].map(([key, entry]) => defaultOf(this.paidFor(textFrom([key, entry.value], "="))))
        : [each];
    });
    return new Map(
      texts.flatMap((text) =>
        typeof text === "string" ? [[text.split("=", 1)[0] ?? "", text.slice(text.indexOf("=") + 1)]] : [],
      ),
    );
  }

  protected mesonMethod(method: string, first: Value, second: Value | undefined): Value {
    if (method === "get_compiler") return new Handle("platform");
    if (method === "is_subproject") return this.project.parent !== undefined;
    if (method === "is_cross_build") return byDefault(false, [true]);
    if (method === "project_name") return this.project.name;
    if (method === "project_version") return this.project.version;
    if (method === "override_dependency") this.overrides.set(first, second ?? UNKNOWN);
    const [, extent, tree] = /^(current_|project_|global_|)(source|build)_(?:dir|root)$/.exec(method) ?? [];
    const folder =
      extent === "current_"
        ? this.folder
        : extent === "project_"
          ? this.project.folder
          : (this.projects[0]?.folder ?? "");
    if (tree === undefined) return UNKNOWN;
    return tree === "source" ? absolutePath(folder, ".") : joinedPath(BUILD_ROOT, folder);
  }

  private runFolder(folder: string): void {
    if (!this.runFile(posix.join(folder, "meson.build"))) this.hasUnreadFile = true;
  }

  /** Enters the folder that each configuration names. */
  protected subdir(name: Value, isConditional: boolean): Value {
    for (const arm of armsOf(name)) {
      const folder = typeof arm.value === "string" ? repositoryPath(this.folder, arm.value) : undefined;
      const yes = both(arm.presence, isConditional ? "perhaps" : "always");
      if (folder !== undefined) this.branch({ yes, no: absenceOf(yes) }, () => this.runFolder(folder));
      else {
        this.reading.skip(this.at, "the folder of a subdir() is not known");
        this.hasUnreadFile ||= both(this.presence, yes) !== "optional";
      }
    }
    return null;
  }

  protected subproject(name: string | undefined, defaults: Value | undefined): Value {
    const folder = repositoryPath(this.projects[0]?.folder ?? "", `subprojects/${name}`);
    if (folder === undefined || !this.reading.files.isFile(`${folder}/meson.build`))
      return new Handle("download", name);
    return remembered(this.subprojects, folder, () => {
      const project = new MesonProject(folder, this.reading.options, this.projects[0]);
      project.defaults = this.settingsIn(defaults);
      return new Handle("subproject", name, this.readProject(project));
    });
  }

  /** A fallback is only built where the system lacks the package. */
  protected dependency(name: Plain, call: Call): Value {
    const [project, variable] = this.flattened(call.named.get("fallback") ?? name).map(({ value }) => value);
    const overridden = this.overrides.get(name);
    if (overridden !== undefined || typeof project !== "string") return overridden ?? lookedUp("dependency", call);
    const fallback = this.under("perhaps", () => this.subproject(project, call.named.get("default_options")));
    const outside = lookedUp("dependency", call);
    if (fallback instanceof Handle && fallback.kind === "subproject") {
      const inside =
        (typeof variable === "string" ? fallback.fields.get(variable) : this.overrides.get(name)) ?? UNKNOWN;
      outside.fields.set("dependencies", [{ value: inside, presence: "perhaps" }]);
    }
    return outside;
  }
}
