import type { Build } from "../../build/build.js";
import { isByDefault, type Item, type Target } from "../../build/target.js";
import { remembered } from "../../core/collections.js";
import { type Macro, parseMacro } from "../../frontend/syntax/directive.js";

export type Macros = ReadonlyMap<string, Macro>;

/** As `-D` reads it, so a bare name stands for 1. */
export const macroOfDefine = (define: string): Macro | undefined =>
  parseMacro(define.includes("=") ? define.replace("=", " ") : `${define} 1`);

function defaultMacros(defines: readonly Item[]): Macros {
  const macros = defines.flatMap(({ value, presence }) => (isByDefault(presence) ? (macroOfDefine(value) ?? []) : []));
  return new Map(macros.map((macro) => [macro.name, macro]));
}

const byTarget = new WeakMap<Target, Macros>();

/** What the compiler's command line defines in the default configuration. */
export const macrosOfTarget = (target: Target): Macros =>
  remembered(byTarget, target, () => defaultMacros(target.defines));

/** What the headers that the build writes, such as `config.h`, define in the default configuration. */
export const macrosOfConfiguredFiles = ({ configuredFiles }: Build): Macros =>
  defaultMacros(configuredFiles.flatMap(({ defines }) => defines));
