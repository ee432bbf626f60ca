/** Where a local pointer gets its object, and whether that object needs a `delete`. */
import type { Expression, ExpressionOf, LocalVariable } from "../../../frontend/facts/code.js";
import { type Code, nodesOf } from "../../../frontend/facts/walk.js";
import { isNamed, isNull, usesOf } from "../../../frontend/facts/expression-shapes.js";
import type { Program } from "../../../model/program.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import type { FunctionDeclaration } from "../../../model/symbols/symbols.js";
import { isClientPath } from "../../../model/guesses/file-roles.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { bareName } from "../../../model/library/library-functions.js";
import { type Event, variableAt } from "../../../model/evaluate/event.js";

/** Placement `new` allocates nothing. */
function plainNew(node: Expression | undefined): ExpressionOf<"new"> | undefined {
  if (node?.kind !== "new") return undefined;
  return (node.placement ?? []).every((place) => place.kind === "name" && place.name === "nothrow") ? node : undefined;
}

/** Whether a use leaves the pointer itself with its variable. */
function keepsPointer(use: Code, parent: Code | undefined): boolean {
  switch (parent?.kind) {
    case "member":
      return parent.arrow === true;
    case "index":
      return parent.object === use;
    case "unary":
      return parent.op === "*" || parent.op === "!";
    case "binary":
      return /^([!=]=|&&|\|\|)$/.test(parent.op);
    case "assign":
      return parent.left === use && (plainNew(parent.right) !== undefined || isNull(parent.right));
    default:
      return parent?.kind === "if";
  }
}

/** The `new` whose result a local pointer gets, if the pointer is otherwise only dereferenced and tested. */
export function unsharedAllocation(variable: LocalVariable, written: Code[]): ExpressionOf<"new"> | undefined {
  const { name, specifiers, initializer } = variable;
  const [value] = initializer?.args ?? [];
  if (specifiers.length > 0 || (value && !plainNew(value) && !isNull(value))) return undefined;
  const assignments = nodesOf(written, "assign").filter(({ left }) => isNamed(left, name));
  const allocation = [value, ...assignments.map(({ right }) => right)].map(plainNew).find(Boolean);
  if (!allocation || !usesOf(name, written).every(({ use, parent }) => keepsPointer(use, parent))) return undefined;
  const statements = new Set(nodesOf(written, "expression").map(({ expression }) => expression));
  return assignments.every((assignment) => statements.has(assignment)) ? allocation : undefined;
}

/** Whether the program replaces the global `operator new` with what may be a collector or an arena. */
export function mayUseOwnHeap(program: Program, file: SourceFile, { array }: ExpressionOf<"new">): boolean {
  const { entities, scopes, linkage, routines } = program;
  const isLinked = ({ file: home }: FunctionDeclaration): boolean =>
    !(linkage.definesMain(home) || isClientPath(home.path)) || linkage.shareProgram(file, home);
  const replacementsFor = (operator: string): Routine[] =>
    // The library's `operator new[]` calls `operator new`.
    (array ? [operator, `${operator}[]`] : [operator])
      .flatMap((name) => entities.named(scopes.global, name))
      .flatMap((symbol) => (symbol.kind === "function" ? symbol.definitions : []))
      .filter((definition) => definition.signature.parameters.length === 1 && isLinked(definition))
      .map((definition) => routines.ofFunction(definition));
  const callsLibrary = (routine: Routine, name: string): boolean =>
    routine.eventsOf("call").some((call) => call.external && bareName(call.name) === name);
  const allocators = replacementsFor("operator new");
  const mayKeepBlock = (event: Event): boolean =>
    event.kind === "call"
      ? event.args.some(({ type }) => type.kind === "pointer" && !type.to.const)
      : event.kind === "access" &&
        event.mode === "write" &&
        event.type.kind === "pointer" &&
        variableAt(event.place)?.storage !== "automatic";
  // A replacement that counts or traces, and leaves the memory to `malloc` and `free`, reclaims nothing by itself.
  const onlyWrapsMalloc =
    allocators.some((each) => callsLibrary(each, "malloc") && !each.events.some(mayKeepBlock)) &&
    replacementsFor("operator delete").some((each) => callsLibrary(each, "free"));
  return allocators.length > 0 && !onlyWrapsMalloc;
}
