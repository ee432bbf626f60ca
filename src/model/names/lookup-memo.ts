import { append, remembered } from "../../core/collections.js";
import type { SourceFile } from "../files/source-file.js";
import { type Remembered, use, workOut } from "../reuse/memo.js";
import { unrecorded } from "../reuse/reads.js";
import type { Site } from "../symbols/site.js";
import type { Scope } from "../symbols/symbols.js";

interface FileMemo<Answer> {
  /** For each name, the offsets at which the file itself changes what that name can mean. */
  turningPoints: Map<string, number[]>;
  /** By scope and name, then by stretch between turning points and by kind of question. */
  answers: Map<Scope, Map<string, (Remembered<Answer> | undefined)[]>>;
}

function turningPointsOf({ declarations }: SourceFile): Map<string, number[]> {
  const points = new Map<string, number[]>();
  for (const fact of declarations) {
    if (fact.kind === "namespace" || (fact.parent !== undefined && declarations[fact.parent]?.kind === "class"))
      continue;
    const names =
      fact.kind === "using"
        ? [fact.target.name]
        : fact.kind === "enum"
          ? [fact.name, ...fact.enumerators]
          : [fact.name];
    const offsets = fact.localTo ? [fact.localTo.start, fact.localTo.end + 1] : [fact.start];
    for (const name of names) for (const offset of offsets) append(points, name, offset);
  }
  return points;
}

/** Remembers what an unqualified name means in one scope of one file. Bodies ask the same few questions over and over. */
export class LookupMemo<Answer> {
  private readonly files = new Map<SourceFile, FileMemo<Answer>>();

  answer(name: string, { file, scope, offset }: Site, typesOnly: boolean, find: () => Answer): Answer {
    const memo = remembered(this.files, file, (): FileMemo<Answer> => ({
      turningPoints: unrecorded(() => turningPointsOf(file)),
      answers: new Map(),
    }));
    const byName = remembered(memo.answers, scope, () => new Map<string, (Remembered<Answer> | undefined)[]>());
    const answers = remembered(byName, name, (): (Remembered<Answer> | undefined)[] => []);
    let stretch = 0;
    for (const point of memo.turningPoints.get(name) ?? []) if (point <= offset) stretch++;
    return use((answers[stretch * 2 + Number(typesOnly)] ??= workOut(find)));
  }
}
