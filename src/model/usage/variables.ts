/** What local and non-local variables have in common. */

import type { Expression, Layout } from "../../frontend/facts/code.js";
import type { Variable } from "../evaluate/event.js";
import { SourceFile } from "../files/source-file.js";

/** What its initializer is given, in whichever declaration has one. */
export function initialArgumentsOf(variable: Variable): Expression[] {
  const homes = variable.kind === "local" ? [variable.variable] : variable.declarations;
  return homes.flatMap((home) => home?.initializer?.args ?? []);
}

/** Where each of its declarations is written. A parameter has none. */
export function layoutsOf(variable: Variable): { file: SourceFile; fact: Layout & { templateStart?: number } }[] {
  if (variable.kind === "variable") return variable.declarations;
  return variable.variable ? [{ file: variable.owner.file, fact: variable.variable }] : [];
}
