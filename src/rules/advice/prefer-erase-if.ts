import { only, unique } from "../../core/collections.js";
import { isAtLeast } from "../../core/standard.js";
import { type Expression, type Node, spellName } from "../../frontend/facts/code.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import { contentOf } from "../../model/library/library-types.js";
import type { Routine } from "../../model/evaluate/routine.js";
import type { Rule } from "../rule.js";
import { replace } from "../support/editing.js";
import { code, identityOf } from "../support/wording.js";

/** `c.erase(std::remove(c.begin(), c.end(), what), c.end())`, in one statement or two. */
interface Idiom {
  span: Node;
  container: Expression;
  isPointer: boolean;
  algorithm: string;
  what: Expression;
  /** `erase` returns an iterator, and `std::erase` a count. */
  isResultUsed: boolean;
}

export const preferEraseIf: Rule = {
  id: "prefer-erase-if",
  family: "advice",
  severity: "note",
  summary: "From C++20, `std::erase` and `std::erase_if` replace the erase-remove idiom.",

  *check(program, file) {
    const { usage } = program;
    if (!isAtLeast(file.standard, "c++20")) return;
    for (const routine of unique(["remove", "remove_if"].flatMap((name) => usage.routinesIn(file, name)))) {
      for (const idiom of idiomsIn(routine).filter((each) => isStandard(routine, each))) {
        const { span, container, isPointer, algorithm, what, isResultUsed } = idiom;
        const better = `std::${algorithm.replace("remove", "erase")}`;
        const name = `${isPointer ? "*" : ""}${file.textOf(container)}`;
        const head = replace(file.at({ start: span.start, end: what.start }), `${better}(${name}, `);
        const tail = replace(file.at({ start: what.end, end: span.end }), ")");
        const losesText = [head, tail].some((part) => /\/[/*]|#/.test(file.textOf(part)));
        yield {
          at: file.at(span),
          message: `The erase-remove idiom on ${code(name)} can be one call of ${code(better)}`,
          consequence:
            "The long form names the container four times, and still compiles with one of them wrong or missing.",
          symbols: [identityOf(routine), name],
          trace: [
            { at: file.at(span), note: `${code(algorithm)} runs over all of ${code(name)}, and the rest is erased` },
          ],
          rewrite: () =>
            isResultUsed || losesText || what.inMacro
              ? undefined
              : { safety: "safe", title: `Call ${code(better)}`, changes: [head, tail] },
        };
      }
    }
  },
};

/** The object of `c.begin()` or `begin(c)`. */
function ownerOf(bound: Expression | undefined, name: string): Expression | undefined {
  if (bound?.kind !== "call") return undefined;
  if (bound.callee.kind === "member") return bound.callee.member.name === name ? bound.callee.object : undefined;
  return bound.callee.kind === "name" && bound.callee.name === name ? only(bound.args) : undefined;
}

function idiomsIn(routine: Routine): Idiom[] {
  const { file, head } = routine;
  return nodesOf(head.code, "call").flatMap((call) => {
    const { callee, args } = call;
    const [from, to] = args;
    if (callee.kind !== "member" || callee.member.name !== "erase" || !from || call.inMacro) return [];
    const [statement, block] = routine.ancestorsOf(call);
    const before =
      statement?.kind === "expression" && block?.kind === "block"
        ? block.body[block.body.indexOf(statement) - 1]
        : undefined;
    const saved = before?.kind === "declaration" ? only(before.variables) : undefined;
    const isSaved =
      from.kind === "name" &&
      saved?.name === from.name &&
      nodesOf(head.code, "name").filter(({ name }) => name === from.name).length === 1;
    const removal = isSaved ? saved.initializer?.args[0] : from;
    if (removal?.kind !== "call" || removal.callee.kind !== "name") return [];
    const [first, last, what] = removal.args;
    if (!what || removal.args.length > 3 || !/^(std::)?remove(_if)?$/.test(spellName(removal.callee))) return [];
    const container = callee.object;
    const owners = [ownerOf(first, "begin"), ownerOf(last, "end"), ownerOf(to, "end")];
    if (!owners.every((owner) => owner && file.textOf(owner) === file.textOf(container))) return [];
    return {
      span: { start: isSaved ? saved.start : call.start, end: call.end },
      container,
      isPointer: Boolean(callee.arrow),
      algorithm: removal.callee.name,
      what,
      isResultUsed: statement?.kind !== "expression",
    };
  });
}

/** Only the library's own containers have these overloads. */
function isStandard(routine: Routine, { container, isPointer }: Idiom): boolean {
  const written = routine.typeAt(container);
  const type = isPointer ? contentOf(written) : written;
  return type.kind === "external" && /^std::(vector|deque|list|\w*string)$/.test(type.name);
}
