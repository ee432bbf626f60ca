import type { SourceFile } from "../../../model/files/source-file.js";
import { type Extern, externsIn } from "./externs.js";
import { typesConflict } from "./type-conflict.js";
import { qualifiedName, type VariableDeclaration, type VariableSymbol } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import type { Local } from "../../../model/evaluate/event.js";
import { describeType, isConst, type Type, typeKey } from "../../../model/symbols/type.js";
import { eventsIn } from "../../../model/usage/usage.js";
import type { Problem, Rule, Step } from "../../rule.js";
import { adoptType, exportDefinition, hoistLocal } from "./extern-definition.js";
import { mayHaveOtherSpecifiers } from "../../support/specifiers.js";
import { code, describeRoutine } from "../../support/wording.js";
import { SYSTEM_VARIABLES } from "../../../model/library/library-linkage.js";

/** What is wrong with the thing that was meant to define an `extern` variable. */
interface Mismatch extends Pick<Problem, "message" | "consequence" | "rewrite"> {
  definition: Step;
  home: SourceFile;
  cause: object;
}

export const externMismatch: Rule = {
  id: "extern-mismatch",
  family: "linkage",
  severity: "error",
  summary: "An extern declaration does not agree with the variable's only definition.",

  *check(program, file) {
    for (const extern of externsIn(program, file)) {
      if (extern.entry.fact.condition?.isDefault === false || SYSTEM_VARIABLES.has(extern.name)) continue;
      const mismatch = mismatchOf(program, extern);
      const use = mismatch && extern.use();
      if (!use || !program.linkage.shareProgram(use.at.file, mismatch.home)) continue;
      const { message, consequence, rewrite, definition, cause } = mismatch;
      yield {
        at: extern.location,
        message,
        consequence,
        symbols: [qualifiedName({ name: extern.name, parent: extern.scope })],
        cause,
        trace: [
          definition,
          { at: extern.location, note: `this promises a ${spelled(extern.type())} that other files can link to` },
          { at: use.at, note: `${describeRoutine(use.routine)} relies on that` },
        ],
        rewrite,
      };
    }
  },
};

function spelled(type: Type): string {
  const text = describeType(type).replace("[]", type.kind === "array" ? `[${type.size ?? ""}]` : "[]");
  return code(!type.const ? text : type.kind === "pointer" ? `${text} const` : `const ${text}`);
}

const undefinedReference = ({ name, scope }: Extern): string =>
  `The program does not link: ${code(`undefined reference to '${qualifiedName({ name, parent: scope })}'`)}.`;

function mismatchOf(program: Program, extern: Extern): Mismatch | undefined {
  const { entities, linkage, mentions } = program;
  const namesakes = entities.named(extern.scope, extern.name).filter((each) => each.kind === "variable");
  const external = namesakes.find(({ isInternal }) => !isInternal);
  if (mentions.unreadFiles(extern.name).length > 0) return undefined;
  if (external?.notes.some((note) => /^macro:|import|weak|alias|asm/.test(note))) return undefined;
  const definitions = linkage.definitionsFor(external?.definitions ?? [], extern.entry.file);
  const [definition, second] = definitions;
  if (external && definition) {
    if (second) return undefined;
    return comesTooEarly(program, definition)
      ? hidden(program, extern, definition)
      : otherType(program, extern, definition);
  }
  // With C linkage the definition may be in any namespace, and usually is in a library.
  if (extern.isC || external?.definitions.length || entities.strays(extern.name).length > 0) return undefined;
  const internal = namesakes
    .flatMap((symbol) => symbol.definitions)
    .find((each) => fits(program, extern, each) && !mayFollowExtern(program, each, external));
  return internal ? hidden(program, extern, internal) : inBlock(program, extern);
}

/** A constant that is defined before the `extern` declaration is seen has internal linkage already. */
function comesTooEarly(program: Program, definition: VariableDeclaration): boolean {
  const { file, fact, symbol } = definition;
  if (!file.isUnit || fact.qualifier || definition.has("extern") || definition.has("inline")) return false;
  const type = program.types.ofDeclaration(definition);
  const isAnnounced = symbol.declarations.some((other) => program.linkage.precedes(other, definition, file));
  return isConst(type) && !type.volatile && !isAnnounced;
}

/** An included constant gets external linkage in a unit that declares it `extern` first. */
function mayFollowExtern(program: Program, definition: VariableDeclaration, external?: VariableSymbol): boolean {
  if (definition.has("static") || definition.inUnnamedNamespace) return false;
  if (program.types.ofDeclaration(definition).volatile) return true;
  const units = program.includes.unitsOf(definition.file);
  return units.some((unit) => external?.declarations.some((each) => program.linkage.precedes(each, definition, unit)));
}

function fits(program: Program, extern: Extern, definition: VariableDeclaration): boolean {
  const [declared, defined] = [extern.type(), program.types.ofDeclaration(definition)];
  const isAlike = typeKey(declared) === typeKey(defined) && declared.kind !== "unknown";
  return isAlike && definition.fact.condition?.isDefault !== false && !mayHaveOtherSpecifiers(program, definition);
}

function hidden(program: Program, extern: Extern, definition: VariableDeclaration): Mismatch {
  const reason = definition.has("static")
    ? code("static")
    : definition.inUnnamedNamespace
      ? "in an unnamed namespace"
      : `${code("const")} without ${code("extern")}`;
  return {
    message: `${code(extern.name)} is declared ${code("extern")}, but its only definition is ${reason}`,
    consequence: undefinedReference(extern),
    definition: { at: definition.location, note: `this is ${reason}, so no other file can link to it` },
    home: definition.file,
    cause: definition,
    rewrite: () => exportDefinition(program, extern, definition),
  };
}

function otherType(program: Program, extern: Extern, definition: VariableDeclaration): Mismatch | undefined {
  const { file, fact } = definition;
  // A compiler that sees both has compared them, and knows the types better than we do.
  if (program.includes.sees(file, extern.entry.file) || fact.condition?.isDefault === false) return undefined;
  const [declared, defined] = [extern.type(), program.types.ofDeclaration(definition)];
  if (!typesConflict(declared, defined)) return undefined;
  const readsElementsAsAddress = declared.kind === "pointer" && defined.kind === "array";
  return {
    message: `${code(extern.name)} is declared as ${spelled(declared)}, but defined as ${spelled(defined)}`,
    consequence: readsElementsAsAddress
      ? "The array's first bytes are taken for an address, so the program links and then crashes."
      : "The behaviour is undefined: most linkers accept it, and the object is then used as the wrong type.",
    definition: { at: definition.location, note: `this defines it as ${spelled(defined)}` },
    home: file,
    cause: extern,
    rewrite: () => adoptType(extern, definition),
  };
}

/** A local of the same name and type, in `main` or in a function that sees the declaration. */
function inBlock(program: Program, extern: Extern): Mismatch | undefined {
  const { usage, includes } = program;
  const routines = usage
    .routinesMentioning(extern.name)
    .filter(({ name, file }) => name === "main" || includes.closureOf(file).has(extern.entry.file));
  const isMeant = ({ name, variable, type }: Local): boolean =>
    name === extern.name &&
    !variable?.specifiers.includes("extern") &&
    type.kind !== "unknown" &&
    typeKey(type) === typeKey(extern.type());
  const local = eventsIn(routines, "declare").find(
    (event) => event.context.loops.length === 0 && isMeant(event.local),
  )?.local;
  return (
    local && {
      message: `${code(extern.name)} is declared ${code("extern")}, but defined only inside ${describeRoutine(local.owner)}`,
      consequence: undefinedReference(extern),
      definition: { at: local.location, note: "this is a local variable, which merely has the same name" },
      home: local.location.file,
      cause: local,
      rewrite: () => hoistLocal(program, extern, local),
    }
  );
}
