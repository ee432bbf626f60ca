import { isLiteral } from "../../../frontend/facts/expression-shapes.js";
import { contains } from "../../../frontend/facts/walk.js";
import { endsBeforeReturn } from "../../../model/lifetime/joins.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import type { VariableDeclaration, VariableSymbol } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import { memoized } from "../../../model/reuse/memo.js";
import { costlyFileIndex } from "../../../model/files/file-index.js";
import { throughAliases } from "../../../model/lifetime/static-aliases.js";
import { type EventOf, staticRoot } from "../../../model/evaluate/event.js";
import { type Reached, reach } from "../../../model/summaries/reach.js";
import { staticDefinitionsIn, instantiatedDefinitionsIn } from "../../../model/lifetime/start-up.js";
import { elementOf, isScalar } from "../../../model/symbols/type.js";

/** The statics that initializers get to, and that may not be ready by then. */

/** Initializing `dependent` gets to `target`. */
export interface Touch extends Reached<EventOf<"access">> {
  dependent: VariableDeclaration;
  target: VariableSymbol;
}

export function startsAsZero(program: Program, definition: VariableDeclaration): boolean {
  const isZero =
    definition.initializer?.args.every(
      (value) => value.kind === "literal" && /^(0(\.0*)?[ulf]*|false|nullptr|"")$/i.test(value.text),
    ) ?? true;
  return isZero && program.initialization.of(definition) === "constant";
}

const mayBeLate = memoized((program: Program, { definitions }: VariableSymbol): boolean =>
  definitions.some(
    (each) =>
      !each.symbol.has("constexpr") && (program.initialization.of(each) !== "constant" || startsAsZero(program, each)),
  ),
);

function touchesOf(program: Program, dependent: VariableDeclaration): Touch[] {
  const { symbol } = dependent;
  if (symbol.has("constexpr")) return [];
  const isBare = dependent.initializer?.args.every(isLiteral) ?? true;
  if (isBare && isScalar(elementOf(program.types.ofDeclaration(dependent)))) return [];
  const touches: Touch[] = [];
  for (const reached of reach(program, program.routines.ofInitializer(dependent), { follows: endsBeforeReturn })) {
    const { event, activation } = reached;
    if (event.kind !== "access" || !reached.place) continue;
    const place = throughAliases(program, reached.place);
    const target = staticRoot(place);
    if (target?.kind === "variable" && target !== symbol && mayBeLate(program, target))
      touches.push({ event, activation, place, dependent, target });
  }
  return touches;
}

/** Those of the initializers that a file defines. */
export const touchesFrom = memoized((program: Program, file: SourceFile): Touch[] =>
  [...staticDefinitionsIn(program, file), ...instantiatedDefinitionsIn(program, file)].flatMap((dependent) =>
    touchesOf(program, dependent),
  ),
);

const isAlsoRead = ({ event: { routine, node } }: Touch): boolean =>
  routine.eventsOf("access").some((other) => other.mode === "read" && other.node === node);

/** Changing what a pointer points to leaves the pointer as it is, and so does handing out a copy of it. */
export function mayChangeIt(touch: Touch): boolean {
  const { mode, type } = touch.event;
  if (touch.place?.path.includes("*")) return false;
  return mode === "write" || (mode === "escape" && !(isScalar(type) && isAlsoRead(touch)));
}

export const isPlacement = ({ event }: Touch): boolean =>
  event.mode === "address" && event.routine.eventsOf("new").some(({ node }) => contains(node, event.node));

const changesFrom = memoized((program: Program, file: SourceFile): Touch[] =>
  touchesFrom(program, file).filter((touch) => mayChangeIt(touch) || isPlacement(touch)),
);

const filesChanging = costlyFileIndex("changes at start-up", (program: Program, file) =>
  changesFrom(program, file).map(({ target }) => target.name),
);

/** Every touch in the repository that may change a static, or construct it in place. */
export function changesAtStartUp(program: Program, target: VariableSymbol): Touch[] {
  return filesChanging(program, target.name).flatMap((file) =>
    changesFrom(program, file).filter((touch) => touch.target === target),
  );
}
