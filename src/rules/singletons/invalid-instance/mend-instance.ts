import { only } from "../../../core/collections.js";
import { isAtLeast } from "../../../core/standard.js";
import type { Statement } from "../../../frontend/facts/code.js";
import { nodesOf, statementsOf } from "../../../frontend/facts/walk.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import type { ClassSymbol } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import { type Event, type EventOf, variableAt } from "../../../model/evaluate/event.js";
import type { Accessor } from "../../../model/singletons/accessors.js";
import { isAbstract } from "../../../model/singletons/copying.js";
import type { Span } from "../../../frontend/syntax/token.js";
import type { Change, Rewrite } from "../../rule.js";
import { freshName, indentationAt, indentUnit, insert, remove, replace, startOfLine } from "../../support/editing.js";
import { code } from "../../support/wording.js";

const nullIn = ({ standard }: SourceFile): string => (isAtLeast(standard, "c++11") ? "nullptr" : "0");

const startsItsLine = (file: SourceFile, offset: number): boolean =>
  file.text.slice(startOfLine(file, offset), offset).trim() === "";

/** What goes between some code and its next sibling: a new line if it has one to itself. */
const separatorAt = (file: SourceFile, { start }: Span): string =>
  startsItsLine(file, start) ? `\n${indentationAt(file, start)}` : " ";

/** The statement that is nothing but this `delete`, and whether it stands in a block. */
function statementOf({ routine, node }: Event): { statement: Statement; inBlock: boolean } | undefined {
  const statement = routine.parentOf(node);
  if (statement?.kind !== "expression" || statement.inMacro) return undefined;
  return { statement, inBlock: routine.parentOf(statement)?.kind === "block" };
}

export function resetAfterDelete(program: Program, death: Event): Rewrite | undefined {
  const { file, head } = death.routine;
  const operand = nodesOf(head.code, "delete").find((node) => node === death.node)?.operand;
  const found = statementOf(death);
  const isConstant = death.kind === "delete" && death.pointer.type.const;
  if (!found || operand?.kind !== "name" || isConstant || !isRebuilt(program, death)) return undefined;
  const { statement, inBlock } = found;
  const reset = `${file.textOf(operand)} = ${nullIn(file)};`;
  const change = inBlock
    ? insert(file, statement.end, separatorAt(file, statement) + reset)
    : replace(file.at(statement), `{ ${file.textOf(statement)} ${reset} }`);
  return { safety: "safe", title: `Reset ${code(file.textOf(operand))} after the delete`, changes: [change] };
}

/** A pointer that is filled only once would stay null, which trades one crash for another. */
function isRebuilt({ usage }: Program, death: Event): boolean {
  const pointer = death.kind === "delete" ? variableAt(death.pointer.place) : undefined;
  return (
    pointer !== undefined &&
    usage.accessesOf(pointer).some(({ assigned, routine }) => assigned !== undefined && routine.kind !== "lambda")
  );
}

export function dropDelete(death: Event): Rewrite | undefined {
  const found = statementOf(death);
  const isOfThis = death.kind === "delete" && death.pointer.target?.root === "this";
  if (!found?.inBlock || isOfThis) return undefined;
  const changes = [remove(death.routine.file.at(found.statement))];
  return { safety: "unsafe", title: "Leave the object to its owner", changes };
}

function appendTo(file: SourceFile, block: Statement, text: string): Change {
  const last = statementsOf(block).at(-1);
  if (last) return insert(file, last.end, separatorAt(file, last) + text);
  const closing = block.end - 1;
  if (!startsItsLine(file, closing)) return insert(file, closing, ` ${text} `);
  return insert(file, startOfLine(file, closing), `${indentationAt(file, closing)}${indentUnit(file)}${text}\n`);
}

export function clearInDestructor(program: Program, write: EventOf<"access">, owner: ClassSymbol): Rewrite | undefined {
  const { routine, node, place } = write;
  const pointer = variableAt(place);
  if (pointer?.kind !== "variable" || node.inMacro) return undefined;
  const name = routine.file.textOf(node);
  const clear = `if (${name} == this) ${name} = ${nullIn(pointer.first.file)};`;
  const destructor = program.classes.destructorOf(owner);
  const home = destructor ? only(destructor.definitions) : routine.head.definition?.symbol.first;
  if (!home || home.fact.inMacro || (!destructor && routine.kind !== "constructor")) return undefined;
  const { file, fact, body } = home;
  const isDeclaredBefore = program.linkage.precedes(pointer.first, home, file) === true;
  if (pointer.parent !== owner && !isDeclaredBefore) return undefined;
  const rewrite = (change: Change): Rewrite => ({
    safety: "unsafe",
    title: `Clear ${code(pointer.name)} in the destructor`,
    changes: [change],
  });
  if (!destructor) return rewrite(insert(file, fact.end, `${separatorAt(file, fact)}~${owner.name}() { ${clear} }`));
  const defaulted = /=\s*default\s*;$/.exec(file.textOf(fact));
  if (defaulted)
    return rewrite(replace(file.at({ start: fact.start + defaulted.index, end: fact.end }), `{ ${clear} }`));
  return body && nodesOf(body.block, "return").length === 0 ? rewrite(appendTo(file, body.block, clear)) : undefined;
}

/** Where the accessor is one `return` and its class needs no arguments, it can hold the object itself. */
export function buildInAccessor(
  program: Program,
  { routine, type, symbol, gives, instance }: Accessor,
): Rewrite | undefined {
  // A local that hides the pointer got the object that was meant for it, and that is what needs mending.
  if (
    program.usage
      .localsNamed(instance.name)
      .some(({ initializer }) => nodesOf(initializer?.args ?? [], "new").length > 0)
  )
    return undefined;
  const { file, head } = routine;
  const statement = only(statementsOf(head.definition?.body?.block));
  if (statement?.kind !== "return" || statement.inMacro || type.kind !== "class") return undefined;
  const constructors = program.classes.constructorsOf(type.symbol);
  const hasDefault = constructors.some(
    ({ first }) => !first.is("delete") && first.signature.parameters.every((parameter) => parameter.default),
  );
  if (symbol.parent !== type.symbol || isAbstract(program, type) || (constructors.length > 0 && !hasDefault))
    return undefined;
  const name = freshName(file, "object", "theObject");
  const text = `static ${type.symbol.name} ${name};${separatorAt(file, statement)}return ${gives === "pointer" ? "&" : ""}${name};`;
  return {
    safety: "unsafe",
    title: "Hold the object in a function-local static",
    changes: [replace(file.at(statement), text)],
  };
}
