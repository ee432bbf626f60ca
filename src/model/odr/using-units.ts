/** Which translation units hold a piece of code, and whether the linker takes them. */
import { isBinary } from "../../build/link-graph.js";
import type { Target } from "../../build/target.js";
import type { Routine } from "../evaluate/routine.js";
import type { SourceFile } from "../files/source-file.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { linkGraphOf } from "../linking/binaries.js";
import { aliasesFor } from "../names/type-aliases.js";
import { summarized } from "../summaries/fixed-point.js";

/** A header's function may be run by these. One that runs unnamed, such as a destructor, goes with its class. */
function usersOf(program: LifetimeModel, { head: { definition } }: Routine): Routine[] | undefined {
  const { usage, classes } = program;
  if (!definition) return undefined;
  const { symbol } = definition;
  const runsUnnamed =
    symbol.isConstructor || symbol.isDestructor || /^operator\b/.test(symbol.name) || classes.isVirtual(symbol);
  if (runsUnnamed && symbol.parent.kind !== "class") return undefined;
  if (runsUnnamed) {
    const { name } = symbol.parent;
    return [name, ...aliasesFor(program, name)].flatMap((each) => usage.routinesMentioning(each));
  }
  return usage.escapes(symbol) ? usage.routinesNaming(symbol) : usage.callsOf(symbol).map(({ routine }) => routine);
}

/** The units whose own code leads to a routine. To include a header is not yet to use its functions. */
export const unitsRunning = summarized<LifetimeModel, Routine, SourceFile[]>(
  [],
  function* (program, { outermost }) {
    const units = program.linkage.certainUnitsOf(outermost.file);
    const users = outermost.file.isUnit ? undefined : usersOf(program, outermost);
    if (!users) return units;
    const running: SourceFile[] = [];
    for (const user of users) running.push(...(yield user));
    const reached = new Set(running);
    return units.filter((unit) => reached.has(unit));
  },
  (first, second) => first.length === second.length,
);

/**
 * Whether the build is known to put a unit in no binary. The linker takes from a static library only the members that
 * something needs. This notes no read, so it serves only to grade a problem.
 */
export function isLeftInLibrary(program: LifetimeModel, unit: SourceFile): boolean {
  const binariesWith = (target: Target): Target[] => [...program.own(linkGraphOf).holdersOf(target)].filter(isBinary);
  const takingWhole = (file: SourceFile): Target[] =>
    program.targets
      .of(file)
      // The option that adds a source to a library may be one that rules its programs out.
      .filter(({ target, isSureInTarget }) => isSureInTarget || isBinary(target))
      .filter(({ target }) => target.kind !== "static" || target.isAlwaysLinked)
      .flatMap(({ target }) => binariesWith(target));
  const own = program.targets.of(unit).map(({ target }) => target);
  if (own.length === 0 || takingWhole(unit).length > 0) return false;
  const binaries = own.filter(({ kind }) => kind === "static").flatMap(binariesWith);
  const needsIt = (user: SourceFile): boolean => takingWhole(user).some((binary) => binaries.includes(binary));
  return binaries.length === 0 || ![...program.linkage.programs.dependentsOf(unit)].some(needsIt);
}
