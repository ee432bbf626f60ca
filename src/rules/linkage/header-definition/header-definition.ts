import type { SourceFile } from "../../../model/files/source-file.js";
import { isStrongDefinition } from "../../../model/linking/strength.js";
import { displayName, type Entry, qualifiedName } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import type { Rule } from "../../rule.js";
import { defineOnce, type Definition } from "./define-once.js";
import { includeSteps, isInstalledForClients } from "../../support/inclusion.js";
import { mayHaveOtherSpecifiers } from "../../support/specifiers.js";
import { code } from "../../support/wording.js";
import {
  isClientPath,
  isTestSupportPath,
  mayBeAmongSources,
  mayBePrivateHeader,
} from "../../../model/guesses/file-roles.js";

const SEPARATE_PROGRAMS = "its includers are in separate programs, and the build does not offer it to others";

export const headerDefinition: Rule = {
  id: "header-definition",
  family: "linkage",
  severity: "error",
  summary: "A header that several translation units include defines a function or variable that is not inline.",

  *check(program, header) {
    const { linkage, scopes } = program;
    if (!header.isIncluded && header.kind !== "header") return;
    const definitions = scopes.entriesOf(header).flatMap((entry) => repeatedBy(program, entry) ?? []);
    if (definitions.length === 0) return;
    const units = linkage.unitsSharing(header);
    const pair = linkage.programs.linkedPair(units);
    const isInstalled = !pair && isInstalledForClients(program, header, units);
    if (!pair && !isInstalled && !isHeaderOnlyLibrary(program, header, units)) return;
    const certain = definitions.filter((definition) => !mayHaveOtherSpecifiers(program, definition));
    const builtIncluders = units
      .filter((file) => program.built.stateAt({ file, start: 0 }) !== "no-target")
      .slice(0, 2);
    for (const { symbol, location, fact } of certain) {
      const name = code(displayName(symbol) + (symbol.kind === "function" ? "()" : ""));
      yield {
        at: location,
        message: `${name} is defined in a header, and is not ${code("inline")}`,
        consequence: `${pair ? "The program" : "A program that includes it in two files"} does not link: ${code(`multiple definition of '${qualifiedName(symbol)}'`)}.`,
        symbols: [qualifiedName(symbol)],
        cause: header,
        trace: [
          {
            at: location,
            note: fact.templates
              ? `a full specialization is no template, so every includer defines ${name}`
              : `every file that includes this defines ${name}`,
          },
          ...includeSteps(program, header, pair ?? builtIncluders),
        ],
        missingEvidence: () => (pair || isOffered(program, header) ? undefined : SEPARATE_PROGRAMS),
        rewrite: () => defineOnce(program, certain),
      };
    }
  },
};

/** The definition that an entry is, if a second copy of it is an error. */
function repeatedBy(program: Program, entry: Entry): Definition | undefined {
  const { entities, includes } = program;
  const { scope, file } = entry;
  if (scope.kind === "class" || entry.fact.condition?.isDefault === false) return undefined;
  const definition = entities.declarationOf(entry);
  if (!definition || definition.has("static") || !isStrongDefinition(program, definition)) return undefined;
  const { fact } = definition;
  const { parent, name } = definition.symbol;
  // What a test framework's macros stand for is only approximated, and `main` makes each includer a program.
  if (name === "main" || (fact.inMacro && /_Test$|^TestBody$/.test(name))) return undefined;
  // `T f(U (&make)() = g);` reads as a variable too, but no such initializer assigns.
  if ("initializer" in definition && definition.initializer?.args.some(({ kind }) => kind === "assign"))
    return undefined;
  // `NAME(x) { ... }` with no return type is a macro from outside.
  if (parent.kind === "namespace" && fact.start === fact.nameSpan.start && !fact.inMacro) return undefined;
  const isRedeclaredInternal = entities
    .named(parent, name)
    .some(
      (other) =>
        other.isInternal &&
        (fact.templates !== undefined || other.definitions.length === 0) &&
        includes.sees(file, other.first.file),
    );
  return isRedeclaredInternal || mayBeDeclaredInline(program, definition) ? undefined : definition;
}

/** A specialization may get `inline` from an earlier declaration, which we cannot always match with it. */
function mayBeDeclaredInline(program: Program, { symbol, fact, file }: Definition): boolean {
  if (!fact.templates || symbol.kind !== "function") return false;
  return program.mentions
    .filesWithWord(symbol.name)
    .filter((other) => program.includes.sees(file, other))
    .flatMap((other) => program.scopes.entriesOf(other))
    .filter((entry) => entry.fact.kind === "function" && entry.fact.name === symbol.name)
    .flatMap((entry) => program.entities.functionOf(entry) ?? [])
    .some(
      (other) =>
        !other.isDefinition &&
        other.fact.templates?.at(-1)?.length === 0 &&
        (other.has("inline") || mayHaveOtherSpecifiers(program, other)),
    );
}

/** A library's header, which its tests and examples include, is there for programs that we cannot see. */
function isHeaderOnlyLibrary({ linkage }: Program, header: SourceFile, units: SourceFile[]): boolean {
  const own = units.filter(({ path }) => !isClientPath(path));
  if (header.kind !== "header" || isClientPath(header.path) || units.length < 2 || own.length === units.length)
    return false;
  const isMeantInline = header.facts.declarations.some(
    (fact) => fact.kind === "function" && (fact.specifiers.includes("inline") || fact.templates?.[0]?.length),
  );
  if (!mayBePrivateHeader(header.path) && (isMeantInline || own.length === 0)) return true;
  return isMeantInline && !isTestSupportPath(header.path) && own.every((unit) => linkage.definesMain(unit));
}

/** Where no build can be read, nothing speaks against what the layout suggests. */
function isOffered({ built, targets }: Program, header: SourceFile): boolean {
  if (built.isInstalled(header) || targets.build.targets.length === 0) return true;
  return (built.isPublic(header) || !mayBePrivateHeader(header.path)) && !mayBeAmongSources(header.path);
}
