import { posix } from "node:path";
import { append, unique } from "../../core/collections.js";
import { parseStandard, type Standard } from "../../core/standard.js";
import { unknownText } from "../conditional-words.js";
import { quotedWordsOf } from "../shell-words.js";
import type { Item } from "../target.js";

/** What `configure.ac` shows without being run. */
export interface ConfigureScript {
  path: string;
  project?: string;
  standard?: Standard;
  /** The name of the header that takes the defines. Without one they are flags. */
  header?: string;
  defines: Item[];
  /** The words that the script may give each variable. */
  values: Map<string, Item[]>;
}

const perhaps = (value: string): Item => ({ value, presence: "perhaps" });

/** The first two arguments of each call of some macros, without their brackets. */
function callsOf(macros: string, script: string): [string, string][] {
  const argument = String.raw`(\s{0,80}\[[^\]]{0,4000}\]|[^,()]{0,4000})`;
  const calls = script.matchAll(new RegExp(String.raw`\b(?:${macros})\(${argument}(?:,${argument})?`, "g"));
  const bare = (text = ""): string => text.replace(/[[\]]/g, "").trim();
  return [...calls].map(([, first, second]) => [bare(first), bare(second)]);
}

function valuesIn(script: string): Map<string, Item[]> {
  const values = new Map<string, Item[]>();
  const assignments = [...script.matchAll(/(?<![\w$-])(\w+)\+?=("[^"]{0,4000}"|'[^']{0,4000}'|[^\s;\])]*)/g)];
  const given = [...assignments.map(([, name = "", value = ""]) => [name, value]), ...callsOf("AC_SUBST", script)];
  for (const [name = "", value = ""] of given) {
    const text = value
      .replace(/^(["'])(.*)\1$/s, "$2")
      .replace(/\\?\$[{(]?(\w+)[})]?/g, (_, used: string) =>
        /^top_(src|build)dir$/.test(used) ? `$(${used})` : unknownText(used),
      );
    for (const word of quotedWordsOf(text)) if (word !== unknownText(name)) append(values, name, perhaps(word));
  }
  return values;
}

function definesIn(script: string): Item[] {
  const stated = callsOf("AC_DEFINE|AC_DEFINE_UNQUOTED", script).map(([name]) => name);
  const checked = callsOf("AC_CHECK_(?:HEADERS|FUNCS)(?:_ONCE)?", script)
    .flatMap(([names]) => names.split(/[\s\\]+/))
    .flatMap((name) => (name ? `HAVE_${name.toUpperCase().replace(/\W/g, "_")}` : []));
  return unique([...stated, ...checked].filter((name) => /^\w+$/.test(name))).map(perhaps);
}

export function readConfigureScript(path: string, text: string): ConfigureScript {
  const script = text.replace(/(^|[ \t])(#|dnl\b).*/gm, "");
  const years = [...script.matchAll(/\bAX_CXX_COMPILE_STDCXX(?:_|\(\s*\[?)(\w\w)/g)].map(([, year = ""]) => year);
  const header = callsOf("A[CM]_CONFIG_HEADERS?", script)[0]?.[0].split(/[\s:]/)[0];
  return {
    path,
    project: callsOf("AC_INIT", script)[0]?.[0],
    // The script chooses among several, and the code has to suit the oldest.
    standard: years.sort().flatMap((year) => parseStandard(year) ?? [])[0],
    header: header && posix.basename(header),
    defines: definesIn(script),
    values: valuesIn(script),
  };
}
