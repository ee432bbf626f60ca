/** Which statics a routine uses through all its calls, for the questions about the order of their lives. */
import { contains } from "../../frontend/facts/walk.js";
import { type EventOf, type Place, staticRoot, type Step, type Variable } from "../evaluate/event.js";
import type { EffectQuestion } from "../summaries/effects.js";
import type { Effect } from "../summaries/witness.js";
import { isScalar } from "../symbols/type.js";
import { isAlsoRead } from "../usage/surroundings.js";
import type { LifetimeModel } from "./lifetime-model.js";
import { needsObject } from "./needs-object.js";
import { throughAliases } from "./static-aliases.js";

export type Use = Effect<EventOf<"access">>;

/** Handing out a copy of a number or a pointer leaves it as it is. */
export const mayChange = (event: EventOf<"access">): boolean =>
  event.mode === "write" || (event.mode === "escape" && !(isScalar(event.type) && isAlsoRead(event)));

export const isPlacement = ({ mode, routine, node }: EventOf<"access">): boolean =>
  mode === "address" && routine.eventsOf("new").some((made) => contains(made.node, node));

/** A member may lead to another static, so a path is kept as far as its first pointer or reference member. */
function asFarAsAliasesGo({ root, path }: Place, { types }: LifetimeModel): Place | undefined {
  if (root !== "this" && root.kind === "variable" && root.has("constexpr") && path.length === 0) return undefined;
  const isIndirect = (step: Step, index: number): boolean =>
    typeof step === "string" ? step === "*" && index > 0 : types.ofVariable(step).kind === "reference";
  const end = path.findIndex(isIndirect) + 1 || Number(path[0] === "*");
  return { root, path: [...path.slice(0, end), ...(path.includes("*", end) ? ["*" as const] : [])] };
}

/** Keeps one use of each sort for each static. Questions add which calls count, and what is known of the flags. */
export const USES: EffectQuestion<LifetimeModel> = {
  select: (event) =>
    event.kind === "access" &&
    [event.mode, needsObject(event), mayChange(event), isPlacement(event), Boolean(staticRoot(event.place))].join(),
  trim: asFarAsAliasesGo,
  stopsAt: ({ passes }) => passes === false,
};

/** The static that is really used, where the use goes through a pointer or reference that another static keeps. */
export const staticUsedBy = (program: LifetimeModel, { place }: Effect): Variable | undefined =>
  staticRoot(throughAliases(program, place));
