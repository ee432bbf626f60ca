import type { Expression, ExpressionOf } from "../../frontend/facts/code.js";
import {
  areAlike,
  calledName,
  changedBy,
  localsIn,
  usesOf,
  withoutCasts,
} from "../../frontend/facts/expression-shapes.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import type { SizeValue } from "../../model/evaluate/expressions.js";
import { UNKNOWN_VALUE } from "../../model/evaluate/frame.js";
import { contentOf } from "../../model/library/library-types.js";
import { variableAt } from "../../model/evaluate/event.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { describeType, type Type, typeKey } from "../../model/symbols/type.js";
import type { Problem, Rewrite, Rule } from "../rule.js";
import { replace } from "../support/editing.js";
import { quoted } from "../support/quoting.js";
import { code, identityOf } from "../support/wording.js";
import { unique } from "../../core/collections.js";
import { MEMORY_FUNCTIONS } from "../../model/library/library-effects.js";

type Sizeof = ExpressionOf<"unevaluated">;

export const sizeofPointer: Rule = {
  id: "sizeof-pointer",
  family: "defects",
  severity: "error",
  summary: "`memcpy`, `memset`, `memmove` or `memcmp` is given the size of a pointer, not of what it points to.",

  *check(program, file) {
    for (const routine of unique([...MEMORY_FUNCTIONS.keys()].flatMap((name) => program.usage.routinesIn(file, name))))
      for (const call of nodesOf(routine.head.code, "call")) yield* problemsOf(routine, call);
  },
};

function* problemsOf(routine: Routine, call: ExpressionOf<"call">): Generator<Problem> {
  const pointerCount = call.callee.kind === "name" ? MEMORY_FUNCTIONS.get(call.callee.name) : undefined;
  const bytes = call.args.length === 3 ? call.args[2] : undefined;
  if (!pointerCount || !bytes) return;
  const pointers = call.args.slice(0, pointerCount).map(withoutCasts);
  const size = storedValue(routine, bytes) ?? bytes;
  for (const sizeof of doubtfulSizes(pointers, size)) {
    const { measured }: Partial<SizeValue> = routine.valueAt(sizeof) ?? {};
    if (measured?.kind !== "pointer") continue;
    const types = pointers.map((pointer) => routine.typeAt(pointer));
    const { operand } = sizeof;
    const pointer =
      pointers.find((each) => operand && areAlike(each, operand)) ??
      pointers.find((_, index) => isSameObjectPointer(measured, types[index]));
    const copiesPointer = pointers.some(
      (each) =>
        each !== pointer && each.kind === "unary" && each.op === "&" && operand && areAlike(each.operand, operand),
    );
    if (!pointer || copiesPointer || types.some(mayHoldPointers)) continue;
    const { file } = routine;
    const [name, measure] = [quoted(file, pointer), quoted(file, sizeof)];
    yield {
      at: file.at(sizeof),
      message: `${code(calledName(call) ?? "")} is given the size of the pointer ${name}, not of what it points to`,
      consequence: "It covers 4 or 8 bytes whatever the object's size, so it misses the rest or runs past the end.",
      symbols: [identityOf(routine), calledName(call) ?? "", name],
      trace: [{ at: file.at(sizeof), note: `${measure} is the size of a ${code(describeType(measured))}` }],
      rewrite: () => measurePointee(routine, sizeof, pointer, sizeof !== size),
    };
  }
}

/** Each `sizeof` in a byte count that measures one of the pointers, or what may be the type of one. */
function doubtfulSizes(pointers: Expression[], size: Expression): ExpressionOf<"unevaluated">[] {
  const copiesObject = pointers.some((pointer) => pointer.kind === "unary" && pointer.op === "&");
  return nodesOf(size, "unevaluated").filter(({ op, operand, type }) => {
    if (op !== "sizeof") return false;
    if (type?.kind === "pointer" || (operand && pointers.some((pointer) => areAlike(pointer, operand)))) return true;
    return !copiesObject && (type?.kind === "named" || operand?.kind === "name");
  });
}

/** The initializer of a local that nothing changes. */
function storedValue({ head }: Routine, node: Expression): Expression | undefined {
  if (node.kind !== "name") return undefined;
  const [variable, namesake] = localsIn(head.code).filter(({ name }) => name === node.name);
  if (!variable || namesake) return undefined;
  const mayChange = usesOf(node.name, head.code).some(
    ({ use, parent }) => changedBy(parent) === use || parent?.kind === "unary",
  );
  return mayChange ? undefined : variable.initializer?.args[0];
}

/** Raw bytes may well hold a pointer, so `sizeof(char*)` proves nothing about a `char*`. */
function isSameObjectPointer(measured: Type, pointer: Type | undefined): boolean {
  const content = contentOf(measured);
  const isBytes =
    content.kind !== "class" && content.kind !== "enum" && /\b(w?char|void|byte)|\?/.test(typeKey(content));
  return pointer !== undefined && typeKey(pointer) === typeKey(measured) && !isBytes;
}

/** For a pointer to pointers, the size of a pointer is the right one. */
function mayHoldPointers(type: Type): boolean {
  return contentOf(type).kind === "pointer";
}

function measurePointee(routine: Routine, sizeof: Sizeof, pointer: Expression, isScaled: boolean): Rewrite | undefined {
  const { file } = routine;
  if (sizeof.inMacro || pointer.inMacro) return undefined;
  const { type, place } = routine.valueAt(pointer) ?? UNKNOWN_VALUE;
  const variable = variableAt(place);
  const written = variable?.kind === "local" ? variable.parameter?.type : undefined;
  const isAddress = pointer.kind === "unary" && pointer.op === "&";
  const object = isAddress ? file.textOf(pointer.operand) : `*${file.textOf(pointer)}`;
  const length = written?.kind === "array" && !isScaled ? written.size : undefined;
  const content = contentOf(type);
  // A pointer to numbers most often leads to many of them, and nothing here says how many.
  const isWhole = isAddress || (written?.kind !== "array" && (content.kind === "class" || content.kind === "array"));
  if (pointer.kind === "binary" || /^void$|\?/.test(typeKey(content)) || !(isScaled || length || isWhole))
    return undefined;
  const count = length && (/^\w+$/.test(length) ? `${length} * ` : `(${length}) * `);
  const changes = [replace(file.at(sizeof), `${count ?? ""}sizeof(${object})`)];
  return { safety: "unsafe", title: "Measure what the pointer points to", changes };
}
