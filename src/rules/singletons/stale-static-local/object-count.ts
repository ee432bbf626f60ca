/** Whether the objects of a class can differ: there are several, and a field is not the same constant in each. */
import { unique } from "../../../core/collections.js";
import type { Expression } from "../../../frontend/facts/code.js";
import { typeNamesOf } from "../../../frontend/facts/facts.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import { type EventOf, variableAt } from "../../../model/evaluate/event.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { writtenCode } from "../../../model/files/written-code.js";
import { contentOf, roleOf } from "../../../model/library/library-types.js";
import { aliasesFor } from "../../../model/names/type-aliases.js";
import { readsOnlyConstants } from "../../../model/odr/emission.js";
import type { Program } from "../../../model/program.js";
import { isAbstract } from "../../../model/singletons/copying.js";
import { publicConstructorsOf, singletonOf } from "../../../model/singletons/singletons.js";
import { some, summarized } from "../../../model/summaries/fixed-point.js";
import type { ClassSymbol, VariableSymbol } from "../../../model/symbols/symbols.js";
import { elementOf, isClass, type Type } from "../../../model/symbols/type.js";
import { eventsIn } from "../../../model/usage/usage.js";
import { happensAgain, isInProduct, mayBothRun } from "./repetition.js";
import { isOffered } from "../../support/offered.js";

export const hasSeveralObjects = summarized<Program, ClassSymbol, boolean>(false, function* (program, symbol) {
  const { classes, entities, mentions, scopes, types, usage } = program;
  if (singletonOf(program, symbol)) return false;
  const family = [symbol, ...classes.descendantsOf(symbol)];
  if (family.some((each) => isOfferedClass(program, each))) return true;
  const isOwn = (type: Type | undefined): boolean => type !== undefined && family.some((each) => isClass(type, each));
  const isCollection = (type: Type): boolean =>
    type.kind === "array" ? isOwn(elementOf(type)) : /sequence|map/.test(roleOf(type) ?? "") && isOwn(contentOf(type));
  const names = unique(family.flatMap(({ name }) => [name, ...aliasesFor(program, name)]));
  const variables = unique(names.flatMap((name) => mentions.filesWithWord(name)))
    .filter((file) => !program.built.isHarness(file))
    .flatMap((file) => scopes.entriesOf(file))
    .filter(({ fact }) => fact.kind === "variable" && typeNamesOf(fact).some((name) => names.includes(name)))
    .flatMap((entry) => entities.variableOf(entry)?.symbol ?? []);
  const users = unique(names.flatMap((name) => usage.routinesMentioning(name)));
  const locals = eventsIn(users, "declare").filter((event) => isInProduct(program, event));
  if ([...variables, ...locals.map(({ local }) => local)].some((each) => isCollection(types.ofVariable(each))))
    return true;
  const held = unique(variables).filter((each) => isOwn(types.ofVariable(each)));
  // A base or a field is part of an object that is counted by itself.
  const isCounted = ({ receiver }: EventOf<"call">): boolean => {
    const { root, path } = receiver?.place ?? {};
    return root === "this" ? !path?.includes("*") : held.some((each) => each === root);
  };
  // An inherited constructor is called as the base's.
  const inherits = ({ receiver, routine, node }: EventOf<"call">): boolean => {
    const variable = variableAt(receiver?.place);
    if (variable) return isOwn(types.ofVariable(variable));
    return routine.eventsOf("new").some((event) => event.node === node && isOwn(event.type));
  };
  const made = eventsIn(users, "call").filter(
    (call) =>
      call.constructs && (isOwn(call.constructs) || inherits(call)) && !isCounted(call) && isInProduct(program, call),
  );
  if (held.length + Math.min(made.length, 1) > 1) return true;
  if (made.some((call) => happensAgain(program, call) && !isMadeOnFirstUse(call))) return true;
  if (made.some((call, index) => made.slice(index + 1).some((other) => mayBothRun(program, call, other)))) return true;
  return yield* some(
    held.flatMap(({ storage, parent }) => (storage === "field" && parent.kind === "class" ? parent : [])),
  );
});

/** `if (!one) one = new T;` for a static `one`. */
function isMadeOnFirstUse({ routine, node, context }: EventOf<"call">): boolean {
  const write = routine.eventsOf("access").find(({ assigned }) => assigned === node);
  const holder = variableAt(write?.place);
  const tested = nodesOf([...context.conditions], "name").map((name) => routine.variableNamedBy(name));
  return holder?.storage === "static" && tested.includes(holder);
}

function isOfferedClass(program: Program, symbol: ClassSymbol): boolean {
  const { classes } = program;
  // Users get the objects of an interface from the classes that implement it.
  if (classes.descendantsOf(symbol).length > 0 && isAbstract(program, program.types.ofClass(symbol))) return false;
  const isOpen = classes.constructorsOf(symbol).length === 0;
  const ways = isOpen ? classes.functionsOf(symbol).map((each) => each.symbol) : publicConstructorsOf(program, symbol);
  return (isOpen && program.built.isPublic(symbol.location.file)) || ways.some((each) => isOffered(program, each));
}

export function pointsToSoleObject(program: Program, field: VariableSymbol): boolean {
  const type = program.types.ofVariable(field);
  const referent = type.kind === "pointer" || type.kind === "reference" ? type.to : undefined;
  return referent?.kind === "class" && !hasSeveralObjects(program, referent.symbol);
}

/** The writes to a field of any object, those that initialize it aside. */
export const writesToField = (program: Program, field: VariableSymbol): EventOf<"access">[] =>
  eventsIn(program.usage.routinesMentioning(field.name, program.usage.canSee(field)), "access").filter(
    (event) => event.mode === "write" && event.place.path.findLast((step) => step !== "[]") === field,
  );

/** Whether all that gives the field a value gives it one constant. */
export function isSameInEveryObject(program: Program, field: VariableSymbol): boolean {
  const { classes, routines, types } = program;
  const owner = field.parent;
  if (owner.kind !== "class") return false;
  const constructors = classes.constructorsOf(owner).filter((each) => !classes.transferOf(each));
  const given = constructors
    .flatMap(({ definitions }) => definitions)
    .flatMap((definition) =>
      (definition.body?.initializers ?? [])
        .filter(({ target }) => target.name === field.name)
        .map(({ args }) => spellConstants(program, routines.ofFunction(definition), args)),
    );
  const usual = field.first.initializer;
  if (usual) given.push(spellConstants(program, routines.ofMemberInitializer(field, types.ofClass(owner)), usual.args));
  for (const { routine, assigned } of writesToField(program, field))
    given.push(assigned && routine.kind === "constructor" ? spellConstants(program, routine, [assigned]) : undefined);
  // Whoever makes an aggregate may give any field a value.
  const isAggregate = constructors.length === 0 && field.first.fact.access === "public";
  return !isAggregate && given[0] !== undefined && unique(given).length === 1;
}

/** The text of expressions that have one value wherever they run. */
export function spellConstants(program: Program, routine: Routine, values: Expression[]): string | undefined {
  const isConstant = (value: Expression): boolean =>
    nodesOf(value, "this", "new", "lambda").length === 0 &&
    nodesOf(value, "call").every((call) => routine.callAt(call)?.constructs) &&
    readsOnlyConstants(program, routine, value);
  const spell = (value: Expression): string =>
    value.kind === "literal" ? value.text : writtenCode(routine.file, value);
  return values.every(isConstant) ? values.map(spell).join() : undefined;
}
