import { groupBy, unique } from "../../core/collections.js";
import type { Routine } from "../../model/evaluate/routine.js";
import type { Location } from "../../model/files/source-file.js";
import type { Program } from "../../model/program.js";
import { VariableDeclaration } from "../../model/symbols/symbols.js";
import type { Entry } from "../../model/symbols/symbols.js";
import type { ChangedTexts } from "./changed-text.js";
import { type NameUse, nameUsesIn } from "./name-uses.js";

function entriesWhere(program: Program, texts: ChangedTexts, isChanged: (at: Location) => boolean): Entry[] {
  return [...texts.keys()]
    .flatMap((path) => program.includes.fileAt(path) ?? [])
    .flatMap((file) => program.scopes.entriesOf(file))
    .filter(({ file, fact }) => (fact.kind === "variable" || fact.kind === "function") && isChanged(file.at(fact)));
}

/** The code of these declarations, and all code that spells one of the names. */
function usesIn(program: Program, entries: Entry[], names: string[]): NameUse[] {
  const { entities, routines, usage } = program;
  const own = entries.flatMap((entry): Routine | [] => {
    const declaration = entities.declarationOf(entry);
    if (declaration instanceof VariableDeclaration) return routines.ofInitializer(declaration);
    return declaration?.isDefinition ? routines.ofFunction(declaration) : [];
  });
  const others = names.flatMap((name) => usage.routinesMentioning(name));
  return unique([...own, ...others]).flatMap((routine) => nameUsesIn(program, routine));
}

/** The names that a rewrite declares in a scope that did not have them, or takes from one. */
function namesMoved(before: Entry[], after: Entry[]): string[] {
  const namesOf = (entries: Entry[]): string[] => entries.flatMap(({ fact }) => ("name" in fact ? fact.name : []));
  const [old, now] = [namesOf(before), namesOf(after)];
  return unique([...old, ...now]).filter((name) => !old.includes(name) || !now.includes(name));
}

/** The first name that a rewrite makes mean something else, unless to change that name's declaration is its purpose. */
export function nameThatChanges(before: Program, after: Program, texts: ChangedTexts): string | undefined {
  const isTouched = (at: Location): boolean => texts.get(at.file.path)?.touches(at) ?? false;
  const isWritten = (at: Location): boolean => texts.get(at.file.path)?.hasWritten(at) ?? false;
  const isReplaced = ({ file, start }: Location): boolean => texts.get(file.path)?.replaces(start) ?? false;
  const originOf = ({ file, start }: Location): number | undefined => {
    const text = texts.get(file.path);
    return text ? text.originOf(start) : start;
  };

  const [oldEntries, newEntries] = [entriesWhere(before, texts, isTouched), entriesWhere(after, texts, isWritten)];
  const names = namesMoved(oldEntries, newEntries);
  // Text that a rewrite moves has no place to be known by, so it is compared with all the text that was replaced.
  const keyOf = ({ spelling, at }: NameUse, origin: number | undefined): string =>
    origin === undefined ? spelling : `${spelling} ${at.file.path} ${origin}`;
  const earlier = groupBy(usesIn(before, oldEntries, names), (use) =>
    keyOf(use, isReplaced(use.at) ? undefined : use.at.start),
  );

  const isSame = (old: NameUse, now: NameUse): boolean => {
    if (now.isLost && !old.isLost) return false;
    const [was, is] = [old.declarations[0], now.declarations[0]];
    if (old.entity === now.entity && (old.entity !== "" || (is && originOf(is) === was?.start))) return true;
    // A function or a class with an edit somewhere in its body is not declared anew.
    return old.declarations.some((at) => isTouched(at) && (old.entity === "" || isReplaced(at) || now.entity === ""));
  };
  return usesIn(after, newEntries, names).find((now) => {
    const olds = earlier.get(keyOf(now, originOf(now.at)));
    return olds ? !olds.some((old) => isSame(old, now)) : now.isLost && originOf(now.at) === undefined;
  })?.spelling;
}
