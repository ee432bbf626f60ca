import { remembered } from "../../core/collections.js";
import { type Entry, Handle, type Plain, UNKNOWN, type Value } from "../script/script-values.js";
import { both, either, type Presence } from "../target.js";
import type { BazelInterpreter, BazelRule } from "./bazel-interpreter.js";

/** Whether the default configuration matches. */
type Match = Exclude<Presence, "always">;

const OURS = /^(linux|linux_x86_64|x86_64|k8|gcc|fastbuild)$/;
const PLATFORM =
  /^@(platforms\/\/(os|cpu)?|bazel_tools\/\/(src\/conditions|platforms|tools\/cpp)|rules_cc\/\/cc\/compiler):(.*)$/;
const PLATFORM_FLAG = /(^|[:_])(cpu|compiler|compilation_mode)$/;

const matchOf = (isMet: boolean): Match => (isMet ? "default" : "optional");

/** Reads attributes. A `select` is decided here, once every `config_setting` has been declared. */
export class BazelConditions {
  private readonly matches = new Map<string, Presence>();

  constructor(private readonly script: BazelInterpreter) {}

  values(rule: BazelRule, ...attributes: string[]): Entry<Plain>[] {
    const expand = (value: Plain): Entry[] | undefined =>
      value instanceof Handle && value.kind === "select" ? this.armsOf(value.fields.get("arms"), rule) : undefined;
    return attributes.flatMap((name) => this.script.flattened(rule.attributes.get(name), expand));
  }

  /** The configurations that `target_compatible_with` leaves. */
  presenceOf(rule: BazelRule): Presence {
    return this.values(rule, "target_compatible_with").reduce((presence, constraint) => {
      if (constraint.presence === "optional") return both(presence, "default");
      const match = this.match(constraint.value, rule);
      return both(presence, constraint.presence === "perhaps" ? either(match, "perhaps") : match);
    }, rule.presence);
  }

  private armsOf(arms: Value | undefined, rule: BazelRule): Entry[] {
    if (!(arms instanceof Map)) return [{ value: UNKNOWN, presence: "perhaps" }];
    const fallback = arms.get("//conditions:default");
    const entries = [...arms]
      .filter(([, entry]) => entry !== fallback)
      .map(([key, { value }]) => ({ value, presence: this.matchOfAny(this.script.flattened(key), rule) }));
    const surest = entries.map(({ presence }) => presence).reduce(either, "optional");
    // Bazel takes the most specialized of several that match, which we do not work out.
    const met = entries.filter(({ presence }) => presence === "default");
    if (met.length > 1) for (const entry of met) entry.presence = "perhaps";
    if (!fallback) return entries;
    return [
      ...entries,
      { value: fallback.value, presence: surest === "perhaps" ? surest : matchOf(surest === "optional") },
    ];
  }

  private matchOfAny(conditions: Entry<Plain>[], rule: BazelRule): Presence {
    return conditions.map(({ value }) => this.match(value, rule)).reduce(either, "optional");
  }

  private match(condition: Plain, user: BazelRule): Presence {
    if (typeof condition !== "string") return "perhaps";
    const label = this.script.workspace.label(condition, user.package);
    return remembered(this.matches, label, () => {
      const rule = this.script.rules.get(label);
      const platform = PLATFORM.exec(label)?.at(-1);
      if (platform !== undefined) return matchOf(OURS.test(platform));
      return rule ? this.script.nested(() => this.matchOfSetting(rule)) : "perhaps";
    });
  }

  private matchOfSetting(rule: BazelRule): Presence {
    if (rule.kind === "constraint_value") return "optional";
    if (!["alias", "config_setting", "config_setting_group"].includes(rule.kind)) return "perhaps";
    const matches = this.values(rule, "constraint_values", "match_all").map(({ value }) => this.match(value, rule));
    const alternatives = this.values(rule, "match_any", "actual").filter(({ presence }) => presence !== "optional");
    if (alternatives.length > 0) matches.push(this.matchOfAny(alternatives, rule));
    for (const { value: flags } of this.values(rule, "values", "define_values", "flag_values")) {
      if (!(flags instanceof Map)) return "perhaps";
      this.script.spend(flags.size * 2);
      for (const [flag, { value }] of flags) matches.push(this.matchOfFlag(flag, value, rule));
    }
    return matches.reduce(both, "default");
  }

  private matchOfFlag(flag: Value, wanted: Value, user: BazelRule): Presence {
    if (typeof flag !== "string" || typeof wanted !== "string") return "perhaps";
    if (PLATFORM_FLAG.test(flag)) return matchOf(OURS.test(wanted));
    const [name = "", value = ""] = flag === "define" ? wanted.split("=") : [flag, wanted];
    const { options } = this.script.reading;
    const setting = this.script.rules.get(this.script.workspace.label(name, user.package));
    const given = Object.hasOwn(options, name) ? options[name] : setting?.attributes.get("build_setting_default");
    if (given === undefined) return name.startsWith("@") ? "perhaps" : "optional";
    return typeof given === "object" || given === UNKNOWN
      ? "perhaps"
      : matchOf(String(given).toLowerCase() === value.toLowerCase());
  }
}
