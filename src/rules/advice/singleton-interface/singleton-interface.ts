import { isAtLeast } from "../../../core/standard.js";
import type { Expression, Node } from "../../../frontend/facts/code.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import { FACTORIES } from "../../../model/library/library-functions.js";
import { roleOf } from "../../../model/library/library-types.js";
import { type Entry, type FunctionSymbol, qualifiedName } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import { type EventOf, variableAt } from "../../../model/evaluate/event.js";
import type { Accessor } from "../../../model/singletons/accessors.js";
import { publicConstructorsOf, type Singleton } from "../../../model/singletons/singletons.js";
import { elementOf, isClass, isConst, type Type, withoutReference } from "../../../model/symbols/type.js";
import { eventsIn } from "../../../model/usage/usage.js";
import type { Problem, Rewrite, Rule, Step } from "../../rule.js";
import { endOfLine, indentationAt, insert, remove, startOfLine } from "../../support/editing.js";
import { dereferencesOf, returnReferenceToInstance } from "./reference-accessor.js";
import { trueSingletonsIn } from "../../support/true-singletons.js";
import { code, describeRoutine, identityOf, nameOf } from "../../support/wording.js";

export const singletonInterface: Rule = {
  id: "singleton-interface",
  family: "advice",
  severity: "note",
  summary: "A singleton hands out a pointer where a reference serves, or leaves its constructor or data public.",

  *check(program, file) {
    for (const singleton of trueSingletonsIn(program, file)) {
      yield* needlessPointer(program, singleton.accessor);
      yield* publicConstructor(program, singleton);
      yield* publicData(program, singleton);
    }
  },
};

const accessorStep = ({ routine }: Accessor): Step => ({
  at: routine.location,
  note: `${describeRoutine(routine)} gives access to the one object`,
});

const makesObject = (value: Expression | undefined): boolean =>
  value !== undefined &&
  (nodesOf(value, "new").length > 0 || nodesOf(value, "name").some(({ name }) => FACTORIES.has(name)));

/** The instance is an object, or a pointer that the accessor itself fills. */
function isNeverNull(program: Program, { routine, instance, object }: Accessor): boolean {
  if (nodesOf(routine.head.code, "return").some(({ value }) => value?.kind === "literal")) return false;
  if (object.path.length === 0) return true;
  const holder = program.types.ofVariable(instance);
  if (holder.kind === "external" && holder.name === "std::weak_ptr") return false;
  if (instance.kind === "local" && makesObject(instance.variable?.initializer?.args[0])) return true;
  const isAboutIt = (test: Expression): boolean => nodesOf(test, "name").every(({ name }) => name === instance.name);
  return eventsIn([routine], "access").some(
    ({ place, assigned, context }) =>
      variableAt(place) === instance && makesObject(assigned) && context.conditions.every(isAboutIt),
  );
}

function* needlessPointer(program: Program, accessor: Accessor): Generator<Problem> {
  const { gives, routine } = accessor;
  if (gives === "reference" || !isNeverNull(program, accessor)) return;
  // A caller that keeps a `shared_ptr` keeps the object alive, which a reference would not.
  if (gives === "smart-pointer" && !dereferencesOf(program, accessor)) return;
  yield {
    at: routine.location,
    message: `${describeRoutine(routine)} returns a ${gives === "pointer" ? "pointer" : "smart pointer"} that is never null, where a reference serves`,
    consequence:
      gives === "pointer"
        ? "Callers cannot tell whether to test it for null, or whether to delete it."
        : "Each call pays for shared ownership that no caller keeps.",
    symbols: [identityOf(routine), "pointer"],
    trace: [accessorStep(accessor)],
    rewrite: () => returnReferenceToInstance(program, accessor),
  };
}

/** Whether the repository derives from the class or makes another, and so has a use for its constructor. */
function hasOtherMakers(program: Program, { type: { symbol }, accessor }: Singleton): boolean {
  const { usage, mentions, classes, includes, types } = program;
  if (classes.descendantsOf(symbol).length > 0 || mentions.unreadFiles(symbol.name).length > 0) return true;
  const isOwn = (type: Type | undefined): boolean => isClass(type, symbol);
  const holdsOne = (entry: Entry): boolean => {
    const variable = program.entities.variableOf(entry)?.symbol;
    return variable !== undefined && variable !== accessor.instance && isOwn(elementOf(types.ofVariable(variable)));
  };
  const namesIt = (file: SourceFile): boolean =>
    file.scan.words.includes(symbol.name) && includes.sees(file, symbol.entry.file);
  const files = mentions.filesWithWord(symbol.name).filter(namesIt);
  if (files.some((file) => program.scopes.entriesOf(file).some(holdsOne))) return true;
  const others = usage
    .routinesMentioning(symbol.name, namesIt)
    .filter(({ head }) => head.definition?.symbol !== accessor.symbol && head.variable !== accessor.instance);
  return others.some(
    (other) =>
      eventsIn([other], "call").some(({ constructs }) => isOwn(constructs)) ||
      eventsIn([other], "new").some(({ type }) => isOwn(type)) ||
      eventsIn([other], "declare").some(({ local }) => isOwn(elementOf(local.type))),
  );
}

function* publicConstructor(program: Program, singleton: Singleton): Generator<Problem> {
  const { type, accessor, isSole } = singleton;
  const { symbol } = type;
  if (isSole || symbol.entry.fact.incomplete || hasOtherMakers(program, singleton)) return;
  const open = publicConstructorsOf(program, symbol);
  const at = open[0]?.first.location ?? symbol.location;
  yield {
    at,
    message: `The singleton ${code(symbol.name)} has a public constructor`,
    consequence: "Any code can make a second object by mistake, with state of its own.",
    symbols: [qualifiedName(symbol), "constructor"],
    trace: [accessorStep(accessor), { at, note: open[0] ? "this is public" : "its implicit constructor is public" }],
    rewrite: () => hideConstructors(program, singleton, open),
  };
}

function hideConstructors(
  program: Program,
  { type, accessor }: Singleton,
  open: FunctionSymbol[],
): Rewrite | undefined {
  const { name, entry } = type.symbol;
  const { file, fact } = entry;
  const { instance, routine, symbol } = accessor;
  const isCopy = ({ constructs, args }: EventOf<"call">): boolean =>
    isClass(constructs, type.symbol) && isClass(args[0]?.type, type.symbol);
  if (eventsIn(program.usage.routinesNaming(symbol), "call").some(isCopy)) return undefined;
  // `make_unique` and its like are no friends of the class, and a private constructor ends an aggregate.
  const initializer = instance.kind === "local" ? instance.variable?.initializer : instance.definitions[0]?.initializer;
  const source = [...routine.head.code, ...(initializer?.args ?? [])];
  if (nodesOf(source, "name").some((each) => FACTORIES.has(each.name))) return undefined;
  if (roleOf(program.types.ofVariable(instance)) === "wrapper" || symbol.parent !== type.symbol) return undefined;
  if (instance.kind === "variable" && instance.parent !== type.symbol) return undefined;
  const label = (access: string): string => `${indentationAt(file, fact.start)}${access}:\n`;
  const isOnOwnLines = (span: Node): boolean => !span.inMacro && remove(file.at(span)).end > span.end;
  const closer = (fact.bodySpan?.end ?? 0) - 1;
  const title = "Make the constructor private";
  // Left open, a copy would be the one way to a second object.
  const ending = isAtLeast(file.standard, "c++11") ? " = delete;" : ";";
  const special = [
    ...program.classes.constructorsOf(type.symbol),
    ...program.classes.methodsOf(type.symbol, "operator="),
  ];
  const noCopies = special.some((each) => program.classes.transferOf(each))
    ? ""
    : [`${name}(const ${name}&)`, `${name}& operator=(const ${name}&)`]
        .map((line) => `${indentationAt(file, symbol.first.fact.start)}${line}${ending}\n`)
        .join("");
  if (open.length === 0) {
    const hasArguments = [initializer, ...nodesOf(source, "new")].some((each) =>
      each?.args.some(({ kind }) => kind !== "new"),
    );
    if (hasArguments || fact.inMacro || !isOnOwnLines({ start: closer, end: endOfLine(file, closer) - 1 }))
      return undefined;
    const body = isAtLeast(file.standard, "c++11") ? "= default;" : "{}";
    const added = `\n${label("private")}${indentationAt(file, symbol.first.fact.start)}${name}() ${body}\n${noCopies}`;
    return { safety: "unsafe", title, changes: [insert(file, startOfLine(file, closer), added)] };
  }
  const spans = open.map(({ first }) => first.fact);
  if (!spans.every((span) => isOnOwnLines(span) && !span.templates)) return undefined;
  const changes = spans.flatMap(({ start, end }, index) => [
    insert(file, startOfLine(file, start), label("private")),
    insert(file, endOfLine(file, end), (index === 0 ? noCopies : "") + label("public")),
  ]);
  return { safety: "unsafe", title, changes };
}

function* publicData(program: Program, { type: { symbol }, accessor }: Singleton): Generator<Problem> {
  // A class that is private to one source file has no clients to keep out.
  if (accessor.type.const || symbol.entry.inUnnamedNamespace) return;
  for (const field of program.classes.fieldsOf(symbol).filter(({ first }) => first.fact.access === "public")) {
    const type = program.types.ofVariable(field);
    if (isConst(withoutReference(type)) || type.kind === "unknown" || roleOf(type) === "mutex") continue;
    yield {
      at: field.location,
      message: `${nameOf(field)} is public, mutable data of a singleton`,
      consequence: "It is a global variable by another name: any code can change it, and the class cannot guard it.",
      symbols: [identityOf(field)],
      cause: symbol,
      trace: [accessorStep(accessor), { at: field.location, note: `whoever calls it can write ${nameOf(field)}` }],
    };
  }
}
