import { isAtLeast } from "../../core/standard.js";
import type { Expression, ExpressionOf, LocalVariable, StatementOf } from "../../frontend/facts/code.js";
import { changedBy, localsIn, usesOf } from "../../frontend/facts/expression-shapes.js";
import { type Code, nodesOf } from "../../frontend/facts/walk.js";
import { siteAt } from "../../model/evaluate/block-site.js";
import { libraryTraits, roleOf } from "../../model/library/library-types.js";
import type { Scope } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { describeType, type Type } from "../../model/symbols/type.js";
import type { Span } from "../../frontend/syntax/token.js";
import type { Problem, Rule } from "../rule.js";
import { freshName, insert, replace } from "../support/editing.js";
import { quoted } from "../support/quoting.js";
import { code, identityOf } from "../support/wording.js";
import { parenthesizedDeclarator, startsWithCall } from "../../frontend/facts/suspects.js";

export const declarationNotCall: Rule = {
  id: "declaration-not-call",
  family: "defects",
  severity: "warning",
  summary: "A statement reads as an object or a call, but declares something else.",

  *check(program, file) {
    for (const routine of program.usage.routinesWith("parenthesized-declaration", file)) {
      const written = routine.head.code;
      for (const prototype of nodesOf(written, "prototype").filter(readsAsObject))
        yield* emptyParentheses(program, routine, prototype);
      for (const variable of localsIn(written).filter((each) => mayDeclareFunction(each, written)))
        yield* typesAsArguments(program, routine, variable);
      for (const statement of nodesOf(written, "expression")) yield* unnamedObject(program, routine, statement);
    }
  },
};

/** `T a();` */
function readsAsObject({ parameters, returns, specifiers }: StatementOf<"prototype">): boolean {
  if (specifiers.includes("extern") || (returns.kind === "builtin" && returns.name === "void")) return false;
  return parameters.length === 0;
}

/** `T a(U(), V(b));`, which declares a function if `U` and `V` are types. It compiles only while `a` is unused. */
function mayDeclareFunction(variable: LocalVariable, written: readonly Code[]): boolean {
  if (!startsWithCall(variable) || variable.type.kind !== "named") return false;
  const heads = (variable.initializer?.args ?? []).map((argument) => {
    if (argument.kind !== "call" || argument.parenthesized || argument.callee.kind !== "name") return undefined;
    const [inner, second] = argument.args;
    return !second && (!inner || (inner.kind === "name" && !inner.qualifier)) ? argument.callee : undefined;
  });
  return heads.every(Boolean) && (heads.every((head) => head?.args) || usesOf(variable.name, written).length === 0);
}

/** The class that a name stands for at some point, if it is known to be one. */
function classNamed(program: Program, routine: Routine, name: ExpressionOf<"name">): Type | undefined {
  const site = siteAt(program, routine, name);
  if (program.lookup.find(name, site).symbols.some(({ kind }) => kind === "function" || kind === "variable"))
    return undefined;

  const type = program.types.resolve({ kind: "named", name }, site);
  const isIterator = type.kind === "external" && /stream(buf)?_iterator$/.test(type.name);
  // A local of that name hides the class.
  return (type.kind === "class" || libraryTraits(type) || isIterator) && !routine.variableNamedBy(name)
    ? type
    : undefined;
}

function namesRealFunction(program: Program, { head }: Routine, name: string): boolean {
  for (let scope: Scope | undefined = head.site.scope; scope; scope = scope.parent)
    if (scope.kind === "namespace" && scope.entriesNamed(name)?.some(({ fact }) => fact.kind === "function"))
      return true;
  return usesOf(name, head.code).some(({ use, parent }) => parent?.kind === "call" && parent.callee === use);
}

function functionProblem(routine: Routine, name: string, at: Span, type: string): Problem {
  return {
    at: routine.file.at(at),
    message: `This declares a function ${code(name)} that returns ${code(type)}, not an object`,
    consequence: "No object is made, so neither its constructor nor its destructor runs.",
    symbols: [identityOf(routine), name],
    trace: [{ at: routine.file.at(at), note: "the parentheses can be read as a parameter list, so they are one" }],
  };
}

function* emptyParentheses(
  program: Program,
  routine: Routine,
  prototype: StatementOf<"prototype">,
): Generator<Problem> {
  const { file, head } = routine;
  const { name, returns, declaratorSpan } = prototype;
  const type = program.types.resolve(returns, siteAt(program, routine, prototype));
  const isUsedAsValue = usesOf(name, head.code).some(
    ({ use, parent }) => parent?.kind === "member" || changedBy(parent) === use,
  );
  const isObject = type.kind === "class" || type.kind === "parameter" || libraryTraits(type) !== undefined;
  const text = file.textOf(declaratorSpan);
  if (!(isObject || isUsedAsValue) || /\(\s*void\s*\)$/.test(text) || namesRealFunction(program, routine, name)) return;
  const parentheses = /\s*\(\s*\)$/.exec(text)?.[0];
  const empty = isAtLeast(file.standard, "c++11") ? "{}" : "";
  const at = file.at({ start: declaratorSpan.end - (parentheses?.length ?? 0), end: declaratorSpan.end });
  yield {
    ...functionProblem(routine, name, declaratorSpan, describeType(type)),
    rewrite: () =>
      parentheses && !prototype.inMacro
        ? { safety: "unsafe", title: "Define an object", changes: [replace(at, empty)] }
        : undefined,
  };
}

function* typesAsArguments(program: Program, routine: Routine, variable: LocalVariable): Generator<Problem> {
  const { file } = routine;
  const args = variable.initializer?.args ?? [];
  const isParameter = (node: Expression): boolean =>
    node.kind === "call" && node.callee.kind === "name" && classNamed(program, routine, node.callee) !== undefined;
  const [first] = args;
  if (!first || !args.every(isParameter) || namesRealFunction(program, routine, variable.name)) return;
  const changes = [insert(file, first.start, "("), insert(file, first.end, ")")];
  yield {
    ...functionProblem(routine, variable.name, variable.nameSpan, file.textOf(variable.typeSpan)),
    rewrite: () =>
      variable.inMacro || first.inMacro
        ? undefined
        : { safety: "unsafe", title: "Make the argument an expression", changes },
  };
}

/** `T(a);` means `T a;`, and `T(*p);` means `T* p;`. */
function* unnamedObject(program: Program, routine: Routine, statement: StatementOf<"expression">): Generator<Problem> {
  const { expression: call } = statement;
  if (call.kind !== "call" || call.callee.kind !== "name") return;
  const declared = parenthesizedDeclarator(call);
  if (!declared) return;
  const type = classNamed(program, routine, call.callee);
  // Where the name means nothing yet, the parentheses are only needless.
  const hidden = type && routine.valueAt(declared);
  if (!type || !hidden?.place) return;
  const { file } = routine;
  const isLock = roleOf(type) === "guard" || roleOf(hidden.type) === "mutex";
  yield {
    at: file.at(call),
    message: `${quoted(file, call)} declares a new variable ${code(declared.name)}, and is not given the existing one`,
    consequence: isLock
      ? "Nothing is locked, so the code after it runs unprotected."
      : "The constructor that takes the argument never runs.",
    symbols: [identityOf(routine), declared.name],
    trace: [
      {
        at: file.at(call),
        note: `the parentheses only group a declarator, and the new ${code(declared.name)} hides the old one`,
      },
    ],
    rewrite: () => {
      const name = freshName(file, ...(isLock ? ["lock", "guard"] : ["guard", "scope"]));
      const changes = [insert(file, call.callee.end, ` ${name}`)];
      return call.inMacro ? undefined : { safety: "unsafe", title: "Name the object", changes };
    },
  };
}
