/** Why a use that comes too early may still do no harm. */
import { nodesOf } from "../../../frontend/facts/walk.js";
import type { Event } from "../../../model/evaluate/event.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import { shareBinary, tieOf } from "../../../model/linking/binaries.js";
import type { Program } from "../../../model/program.js";
import { eventsTo } from "../../../model/summaries/witness.js";
import { elementOf, isScalar } from "../../../model/symbols/type.js";
import { dereferenceOf, indexingOf } from "../../../model/usage/surroundings.js";
import { onlyOnFailure } from "../../support/ordinary-paths.js";
import { nameOf } from "../../support/wording.js";
import type { Touch } from "./start-up-touches.js";

/** Whether the initializer only hands a number or a pointer on to its variable, at most through getters. */
function isOnlyCopied({ types }: Program, touch: Touch): boolean {
  const { dependent, event } = touch;
  if (!isScalar(event.type) || !isScalar(elementOf(types.ofDeclaration(dependent)))) return false;
  const chain = eventsTo(touch);
  const isIdle = (other: Event): boolean => {
    if (other.kind !== "access") return other.kind === "declare" || chain.includes(other);
    const { mode, place, type } = other;
    const isFollowed = type.kind === "pointer" && (dereferenceOf(other) ?? indexingOf(other));
    return place.root === dependent.symbol || (mode === "read" && !isFollowed && !place.path.includes("*"));
  };
  return chain.every(
    ({ routine: { events, head } }) =>
      events.every(isIdle) && !nodesOf(head.code, "binary").some(({ op }) => op === "/" || op === "%"),
  );
}

function isNeverRead({ usage, mentions, built }: Program, { dependent: { symbol } }: Touch): boolean {
  const isForOthers = symbol.declarations.some(({ file }) => built.isInstalled(file));
  if (isForOthers || mentions.unreadFiles(symbol.name).length > 0) return false;
  return usage.routinesUsing(symbol).every(({ head }) => head.variable === symbol);
}

/** Code whose target we could not read most likely links to a shared library, which is then initialized first. */
function isOutsideSharedLibrary({ targets }: Program, file: SourceFile, provider: SourceFile): boolean {
  return targets.of(file).length === 0 && targets.of(provider).some(({ target }) => target.kind === "shared");
}

/** `provider` is the file whose initializer has to run first. */
export function missingHarm(program: Program, touch: Touch, provider: SourceFile): string | undefined {
  const { file, symbol } = touch.dependent;
  if (shareBinary(program, file, provider) === false && tieOf(program, file, provider).kind === "open")
    return "the build puts the two in no program together";
  if (isOutsideSharedLibrary(program, file, provider))
    return `${nameOf(touch.target)} is in a shared library, and ${nameOf(symbol)} is not known to be in it`;
  if (isOnlyCopied(program, touch) && isNeverRead(program, touch))
    return `at worst a zero is copied into ${nameOf(symbol)}, which nothing reads`;
  return onlyOnFailure(program, touch);
}
