import { nodesOf } from "../../../frontend/facts/walk.js";
import { isInSomeMacro } from "../../../model/files/macro-texts.js";
import type { Program } from "../../../model/program.js";
import type { Accessor } from "../../../model/singletons/accessors.js";
import { dereferenceOf } from "../../../model/usage/surroundings.js";
import type { Change, Rewrite } from "../../rule.js";
import { allOrNothing, insert, replace, replaceBeforeName } from "../../support/editing.js";

/** The `->` or `*` at each call. Undefined when a caller keeps or tests the pointer, or may. */
export function dereferencesOf(program: Program, accessor: Accessor): Change[] | undefined {
  const { symbol } = accessor;
  if (program.usage.escapes(symbol)) return undefined;
  const changes: Change[] = [];
  for (const call of program.usage.callsOf(symbol)) {
    const { file } = call.routine;
    const user = dereferenceOf(call);
    if (!user || user.inMacro || call.node.inMacro) return undefined;
    const member = user.kind === "member";
    const start = member ? file.text.indexOf("->", call.node.end) : user.start;
    if (!member && file.text[start] !== "*") return undefined;
    changes.push(replace(file.at({ start, end: start + (member ? 2 : 1) }), member ? "." : ""));
  }
  return changes;
}

const POINTER = /\*(?=\s*$)|(?:std::)?shared_ptr<\s*([\w:]+)\s*>(?=\s*$)/;

/** Turns an accessor that returns a pointer into one that returns a reference. */
export function returnReferenceToInstance(program: Program, accessor: Accessor): Rewrite | undefined {
  const { symbol, routine } = accessor;
  const calls = dereferencesOf(program, accessor);
  if (!calls || routine.head.site.bindings.size > 0 || routine.withNested.some(({ kind }) => kind === "lambda"))
    return undefined;
  const inMacros = isInSomeMacro(program, `${symbol.name}(`);
  const heads = symbol.declarations.map((each) => replaceBeforeName(each, POINTER, "$1&"));
  const returns = nodesOf(routine.head.code, "return").map(({ value, inMacro }) => {
    if (!value || inMacro || value.inMacro || value.parenthesized) return undefined;
    if (value.kind === "unary" && value.op === "&")
      return replace(routine.file.at(value), routine.file.textOf(value.operand));
    return value.kind === "name" || value.kind === "call" ? insert(routine.file, value.start, "*") : undefined;
  });
  return inMacros ? undefined : allOrNothing("Return a reference", [...heads, ...returns, ...calls]);
}
