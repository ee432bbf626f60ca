import { kindOfPath } from "../core/paths.js";
import type { Build } from "./build.js";

/** Templates, and the languages of Flex, Bison, Ragel and re2c, which pass C++ through to their output. */
const HOLDS_CODE = /\.(in|cmake|tmpl|template|m4|l|ll|lpp|lxx|lex|y|yy|ypp|yxx|rl|re)$/i;

/** The files that the build turns into C++, and that may therefore define something. */
export function generatorInputsOf({ targets, configuredFiles }: Build): string[] {
  return [
    ...configuredFiles.flatMap(({ template, name }) => (kindOfPath(name) ? template : [])),
    ...targets.flatMap(({ sources }) => sources.flatMap(({ value }) => (HOLDS_CODE.test(value) ? value : []))),
  ];
}
