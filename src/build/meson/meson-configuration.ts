import type { ScriptMachine } from "../script/script-machine.js";
import {
  absenceOf,
  armsOf,
  type Call,
  defaultOf,
  type Dict,
  Handle,
  lift,
  UNKNOWN,
  type Value,
} from "../script/script-values.js";
import { contains, lookUp, textFrom } from "../script/script-operators.js";
import { both, either, type Item } from "../target.js";

/** What `configuration_data()` gives. */
export class ConfigurationData extends Handle {
  private readonly entries: Dict;

  constructor(initial: Value) {
    super("configuration");
    this.entries = new Map(initial instanceof Map ? initial : []);
  }

  call(method: string, { args: [name, given = UNKNOWN] }: Call, script: ScriptMachine): Value {
    const key = defaultOf(name) ?? UNKNOWN;
    if (method === "has") return contains(this.entries, key);
    if (method === "get") return lookUp(this.entries, key, given);
    if (!method.startsWith("set")) return UNKNOWN;
    let value = given;
    if (method === "set10") value = lift(given, (flag) => (flag === UNKNOWN ? flag : Number(Boolean(flag))));
    if (method === "set_quoted") value = script.paidFor(textFrom(['"', given, '"']));
    const { presence } = script;
    const [earlier, absence] = [this.entries.get(key), absenceOf(presence)];
    if (earlier && absence)
      value = script.join({ value, presence }, { value: earlier.value, presence: both(absence, earlier.presence) });
    this.entries.set(key, { value, presence: either(presence, earlier?.presence ?? presence) });
    return null;
  }

  /** What a template's `#mesondefine` lines come to. */
  definesIn(template: string): Item[] {
    return [...template.matchAll(/^#mesondefine[ \t]+(\w+)/gm)].flatMap(([, name = ""]) => {
      const entry = this.entries.get(name) ?? this.entries.get(UNKNOWN);
      if (!entry) return [];
      return armsOf(this.entries.has(name) ? entry.value : UNKNOWN).flatMap(({ value, presence: own }) => {
        const presence = both(entry.presence, own);
        if (typeof value === "string" || typeof value === "number") return [{ value: `${name}=${value}`, presence }];
        return value === false
          ? []
          : [{ value: name, presence: value === true ? presence : both(presence, "perhaps") }];
      });
    });
  }
}
