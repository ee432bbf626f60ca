import { only } from "../../core/collections.js";
import type { Expression } from "../../frontend/facts/code.js";
import { localsIn, namesSpelled } from "../../frontend/facts/expression-shapes.js";
import { codeOf, nodesOf } from "../../frontend/facts/walk.js";
import type { Location, SourceFile } from "../../model/files/source-file.js";
import type { VariableSymbol } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { tokenize } from "../../frontend/syntax/lexer.js";
import type { Span } from "../../frontend/syntax/token.js";
import { isMacrosOwnWord } from "./macro-spellings.js";

/** The spans that end in this name and are known to mean something else: namesakes, their uses, `using` lines. */
function namesakesIn(program: Program, file: SourceFile, name: string): Span[] {
  return program.scopes.entriesOf(file).flatMap((entry): Span[] => {
    const { fact } = entry;
    if (fact.kind === "using") return fact.target.name === name ? [fact] : [];
    const own = "nameSpan" in fact && fact.name === name ? [fact.nameSpan] : [];
    const declaration = program.entities.functionOf(entry);
    if (!declaration) return own;
    const parameters = declaration.signature.parameters.filter(
      (parameter) => parameter.name === name && !parameter.default,
    );
    const members = (declaration.body?.initializers ?? []).filter(({ target }) => target.name === name);
    const locals = localsIn(declaration.body ? codeOf(declaration.body) : []);
    return [
      ...own,
      ...parameters,
      ...members.map(({ start }) => ({ start, end: start + name.length })),
      ...locals
        .filter((local) => local.name === name && !local.specifiers.includes("extern"))
        .map(({ nameSpan }) => nameSpan),
    ];
  });
}

interface Sorted {
  uses: Location[];
  others: Location[];
  usedInMacro: boolean;
  /** Some expansion of a macro means something else by the name. */
  differsInMacro: boolean;
}

/** The operand of `sizeof` is never evaluated, so a name in it is looked up here, unless a local may hide it. */
function measuredBy({ lookup }: Program, routine: Routine, name: Expression): VariableSymbol | undefined {
  const { code, site, definition } = routine.head;
  const locals = [
    ...(definition?.signature.parameters ?? []),
    ...nodesOf(code, "lambda").flatMap(({ parameters, captures }) => [...parameters, ...captures]),
    ...nodesOf(code, "range-for").map(({ variable }) => variable),
    ...localsIn(code),
  ];
  const isMeasured = routine.ancestorsOf(name).some((outer) => outer.kind === "unevaluated" && outer.op === "sizeof");
  if (name.kind !== "name" || !isMeasured || locals.some((local) => local.name === name.name)) return undefined;
  const symbol = only(lookup.find(name, { ...site, offset: name.end }).symbols);
  return symbol?.kind === "variable" ? symbol : undefined;
}

function sortNames(program: Program, routine: Routine, variable: VariableSymbol, sorted: Sorted): void {
  const { name } = variable;
  for (const node of namesSpelled(routine.head.code, name)) {
    const named = routine.variableNamedBy(node) ?? measuredBy(program, routine, node);
    const at = routine.file.at({ start: node.end - name.length, end: node.end });
    const isWrittenHere = routine.file.textOf(at) === name;
    if (named === variable && isWrittenHere) sorted.uses.push(at);
    else if (named === variable) sorted.usedInMacro = true;
    else if (named && isWrittenHere) sorted.others.push(at);
    else if (node.inMacro) sorted.differsInMacro = true;
  }
}

/**
 * Every place, its declarations aside, where a variable's name is written. Undefined unless every such word in the
 * files that can see it is accounted for, since a rewrite that misses one use breaks the build.
 */
export function occurrencesOf(program: Program, variable: VariableSymbol): Location[] | undefined {
  const { name } = variable;
  // A block's `extern` reaches it from any file, and would have to be rewritten as a declaration.
  if (program.usage.localsNamed(name).some(({ specifiers }) => specifiers.includes("extern"))) return undefined;
  const sorted: Sorted = { uses: [], others: [], usedInMacro: false, differsInMacro: false };
  for (const routine of program.usage.routinesMentioning(name, program.usage.canSee(variable)))
    sortNames(program, routine, variable, sorted);
  const seesIt = program.usage.canSee(variable);
  const inMacros: Location[] = [];
  for (const file of program.includes.files) {
    const definesWithIt = file.scan.directives.some(
      (each) => each.kind === "define" && each.macro.replacement.includes(name),
    );
    if ((!definesWithIt && !file.scan.words.includes(name)) || !seesIt(file)) continue;
    const known = [
      ...[...sorted.uses, ...sorted.others].filter((at) => at.file === file),
      ...namesakesIn(program, file, name),
    ];
    for (const token of tokenize(file.text)) {
      if (token.text === name && !known.some(({ start, end }) => start <= token.start && token.end <= end))
        return undefined;
      if (token.kind !== "directive" || !token.text.startsWith("define")) continue;
      const definition = tokenize(file.textOf(token), { directives: false });
      for (const word of definition.filter(({ text }) => text === name)) {
        if (sorted.differsInMacro || isMacrosOwnWord(definition, word)) return undefined;
        inMacros.push(file.at({ start: token.start + word.start, end: token.start + word.end }));
      }
    }
  }
  // A macro can use its one argument twice, and mean two things by it.
  const isAlsoOther = (use: Location): boolean =>
    sorted.others.some((at) => at.file === use.file && at.end === use.end);
  if (sorted.uses.some(isAlsoOther)) return undefined;
  // A use that a macro pasted together is written nowhere, and a macro that is never used cannot be judged.
  return sorted.usedInMacro === inMacros.length > 0 ? [...sorted.uses, ...inMacros] : undefined;
}
