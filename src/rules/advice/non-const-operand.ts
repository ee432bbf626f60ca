import { only } from "../../core/collections.js";
import type { ExpressionOf, Node } from "../../frontend/facts/code.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import { libraryTraits, roleOf } from "../../model/library/library-types.js";
import { isEntry } from "../../model/symbols/scope-tree.js";
import { displayName, type FunctionDeclaration, type FunctionSymbol } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import type { Event, Local } from "../../model/evaluate/event.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { describeType, type Type, typeKey, UNKNOWN } from "../../model/symbols/type.js";
import type { Rewrite, Rule } from "../rule.js";
import { allOrNothing, insert } from "../support/editing.js";
import { code, identityOf } from "../support/wording.js";
import { CONST_METHODS } from "../../model/library/library-effects.js";

export const nonConstOperand: Rule = {
  id: "non-const-operand",
  family: "advice",
  severity: "note",
  summary: "`operator<<` or a copy assignment takes by non-const reference a source that it does not change.",

  *check(program, file) {
    for (const entry of program.scopes.entriesOf(file)) {
      if (!isEntry(entry, "function") || !/^operator(<<|=)$/.test(entry.fact.name)) continue;
      const definition = program.entities.functionOf(entry);
      if (!definition || !takesMutableSource(program, definition)) continue;
      const routine = program.routines.ofFunction(definition);
      const source = routine.behaviour.parameters.at(-1);
      if (!source || !onlyReads(program, routine, source)) continue;
      yield {
        at: source.location,
        message: `${code(displayName(definition.symbol))} takes ${code(describeType(source.type))}, but does not change it`,
        consequence: "A const object or a temporary cannot be its operand.",
        symbols: [identityOf(routine), typeKey(source.type)],
        trace: [{ at: routine.location, note: "its body only reads that operand" }],
        rewrite: () => addConst(definition.symbol),
      };
    }
  },
};

function takesMutableSource(program: Program, definition: FunctionDeclaration): boolean {
  const { types, classes, entities } = program;
  const { symbol, fact } = definition;
  const sourceOf = ({ first }: FunctionSymbol): Type => types.parametersOf(first).at(-1) ?? UNKNOWN;
  const source = sourceOf(symbol);
  if (source.kind !== "reference" || source.rvalue || source.to.kind !== "class" || source.to.const) return false;
  if (definition !== only(symbol.definitions) || definition.is("default") || fact.inMacro) return false;
  if (classes.isVirtual(symbol) || (symbol.name === "operator=" && classes.transferOf(symbol) !== "copy")) return false;
  // An overload for const operands makes this one a choice.
  return !entities
    .named(symbol.parent, symbol.name)
    .some(
      (other) =>
        other !== symbol &&
        other.kind === "function" &&
        typeKey(sourceOf(other)) === typeKey({ kind: "reference", to: { ...source.to, const: true } }),
    );
}

/** Whether the body would mean the same, and compile, with a const source. */
function onlyReads({ usage }: Program, routine: Routine, source: Local): boolean {
  if (["move", "forward", "exchange"].some((word) => usage.mentions(routine, word))) return false;
  const { code: body } = routine.head;
  if (nodesOf(body, "cast").some(({ type }) => type.kind === "reference" || type.kind === "pointer")) return false;
  const isCompared = (node: Node): boolean => {
    const [, comparison] = routine.ancestorsOf(node);
    return comparison?.kind === "binary" && /^[=!]=$/.test(comparison.op);
  };
  const isHarmless = (event: Event): boolean => {
    if (event.kind === "opaque") return event.name !== undefined;
    if (event.kind === "call") {
      if (event.receiver?.place?.root !== source) return true;
      return event.function ? event.function.first.is("const") : CONST_METHODS.has(event.name);
    }
    if (event.kind !== "access" || event.place.root !== source) return true;
    const { mode, type, boundAs, node } = event;
    // Copying an `auto_ptr` empties it, and of an unknown type we cannot tell.
    if (
      type.kind === "unknown" ||
      (type.kind === "external" && (!libraryTraits(type) || type.name === "std::auto_ptr"))
    )
      return false;
    // Locking a mutex or reading a stream changes it.
    if (/^(mutex|stream)$/.test(roleOf(type) ?? "")) return false;
    if (mode === "bind") return boundAs === undefined || Boolean(boundAs.const);
    return mode === "read" || (mode === "address" && isCompared(node));
  };
  const isUnderstood = (member: ExpressionOf<"member">): boolean =>
    routine.valueAt(member.object)?.place?.root !== source ||
    routine.valueAt(member)?.place !== undefined ||
    nodesOf(body, "call").some(({ callee }) => callee === member);
  return nodesOf(body, "member").every(isUnderstood) && routine.allEvents.every(isHarmless);
}

function addConst({ declarations }: FunctionSymbol): Rewrite | undefined {
  const changes = declarations.map(({ file, fact, signature }) => {
    const source = signature.parameters.at(-1);
    return source?.type.kind === "reference" && !source.inMacro && !fact.inMacro
      ? insert(file, source.start, "const ")
      : undefined;
  });
  return allOrNothing("Take the operand by const reference", changes);
}
