import { parseStandard, type Standard, STANDARDS } from "../core/standard.js";
import { both, either, isByDefault, type Item, type Presence } from "./target.js";

/** What a command line says of how its sources are compiled. */
export interface CompilerSettings {
  defines: Item[];
  includeFolders: Item[];
  standard?: Standard;
  hidesSymbols?: boolean;
}

/** Its value is the option's argument. */
interface Option extends Item {
  name: string;
}

/** Its argument is joined to it, or is the next word. */
const OPTION = /^([-/][DUI]|-isystem|-iquote|-idirafter|-imsvc|[-/]external:I)(.*)$/s;
/** Their argument is the next word, and may look like an option of MSVC's, as `/Data/a.o` does. */
const TAKES_A_PATH = /^-(o|MF|MT|MQ|include|include-pch|imacros|isysroot|-sysroot)$/;
const STANDARD = /^(?:--?std=|[-/]std:)((?:c|gnu)\+\+\w+)$/;
const MACRO = /^[A-Za-z_]\w*(?=$|[=#(])/;
/** A compiler searches each kind of folder before the next, whatever the order of the flags. */
const SEARCH_ORDER = [["iquote"], ["I"], ["isystem", "imsvc", "external:I"], ["idirafter"]];
/** What is left of a definition after a `-U` of each presence. */
const LEFT_BY_UNDEFINE = { default: "optional", perhaps: "perhaps", optional: "default" } as const;

function* optionsIn(flags: readonly Item[]): Generator<Option> {
  for (let index = 0; index < flags.length; index++) {
    const { value, presence } = flags[index] as Item;
    const [, spelling, joined] = OPTION.exec(value) ?? [];
    if (spelling) yield { name: spelling.slice(1), value: joined || (flags[++index]?.value ?? ""), presence };
    else if (TAKES_A_PATH.test(value)) index++;
  }
}

function definesIn(options: readonly Option[]): Item[] {
  const defines: Item[] = [];
  const undefinedLater = new Map<string, Presence>();
  for (const { name, value, presence } of options.toReversed()) {
    const macro = MACRO.exec(value)?.[0];
    if (macro === undefined) continue;
    const removal = undefinedLater.get(macro);
    if (name === "U") undefinedLater.set(macro, either(presence, removal ?? presence));
    if (name !== "D" || removal === "always") continue;
    // MSVC takes NAME#value for NAME=value.
    const define = value.replace(/^(\w+)#/, "$1=");
    defines.push({ value: define, presence: removal ? both(presence, LEFT_BY_UNDEFINE[removal]) : presence });
  }
  return defines.reverse();
}

/** The last that the default build gives. If each is in doubt it is the oldest, since a rewrite has to suit them all. */
function standardIn(flags: readonly Item[]): Standard | undefined {
  const named = flags.flatMap(({ value, presence }) => {
    const spelling = STANDARD.exec(value)?.[1]?.replace("latest", "23").replace("preview", "");
    return spelling && presence !== "optional" ? [{ standard: parseStandard(spelling), presence }] : [];
  });
  const sure = named.findLast(({ presence }) => isByDefault(presence));
  return sure ? sure.standard : STANDARDS.find((oldest) => named.some(({ standard }) => standard === oldest));
}

/**
 * Reads the flags of GCC, Clang and MSVC, one word each. `folderAt` gives the repository's folder that a flag names,
 * or nothing for one outside.
 */
export function settingsOf(flags: readonly Item[], folderAt: (path: string) => string | undefined): CompilerSettings {
  const options = [...optionsIn(flags)];
  const includeFolders = SEARCH_ORDER.flatMap((names) => options.filter(({ name }) => names.includes(name))).flatMap(
    ({ value, presence }) => {
      const folder = folderAt(value);
      return folder === undefined ? [] : [{ value: folder, presence }];
    },
  );
  const settings: CompilerSettings = { defines: definesIn(options), includeFolders };
  const standard = standardIn(flags);
  if (standard) settings.standard = standard;
  const visibility = flags.findLast(
    ({ value, presence }) => isByDefault(presence) && value.startsWith("-fvisibility="),
  );
  if (visibility) settings.hidesSymbols = /=(hidden|internal)$/.test(visibility.value);
  return settings;
}
