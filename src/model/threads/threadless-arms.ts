/** Code that an `#if` keeps out of the builds that have the threads. */
import type { Location } from "../files/source-file.js";
import { saysThreads, saysWithout } from "../guesses/synchronization-names.js";
import type { LinkModel } from "../linking/link-model.js";

interface Switch {
  macro: string;
  isOn: boolean;
}

function switchOf(test: string): Switch | undefined {
  const [, not, macro] = /^(! )?(?:defined )?(\w+)$/.exec(test) ?? [];
  return macro === undefined ? undefined : { macro, isOn: !not };
}

/** What the `#if` arms around a place ask of single macros. */
function switchesAt({ file, start }: Location): Switch[] {
  const open: (Switch | undefined)[] = [];
  for (const directive of file.directivesIn({ start: 0, end: start })) {
    if (directive.kind === "if") open.push(switchOf(directive.test));
    else if (directive.kind === "elif" && switchOf(directive.test)) open.splice(-1, 1, switchOf(directive.test));
    else if (/^(elif|else|endif)$/.test(directive.kind)) {
      const last = open.pop();
      if (directive.kind !== "endif") open.push(last && { ...last, isOn: !last.isOn });
    } else if (directive.kind === "define" && open.at(-1)?.macro === directive.macro.name) {
      // An include guard, or a default.
      open[open.length - 1] = undefined;
    }
  }
  return open.flatMap((each) => each ?? []);
}

export const isThreadlessArm = (place: Location): boolean =>
  switchesAt(place).some(({ macro, isOn }) => saysThreads(macro) && isOn === saysWithout(macro));

/** Whether no build compiles both: they want a macro differently, or the option that adds the second sets it. */
export function areBuiltApart({ built, targets }: LinkModel, place: Location, other: Location): boolean {
  const theirs = switchesAt(other);
  const isAddedByOption = targets.of(other.file).some(({ presence }) => presence !== "always");
  const isSetByOption = (macro: string): boolean =>
    targets
      .of(other.file)
      .some(({ target }) => target.defines.some(({ value, presence }) => value === macro && presence !== "always"));
  return switchesAt(place).some(
    ({ macro, isOn }) =>
      theirs.some((each) => each.macro === macro && each.isOn !== isOn) ||
      (!isOn && isAddedByOption && isSetByOption(macro) && built.stateAt(place) !== built.stateAt(other)),
  );
}
