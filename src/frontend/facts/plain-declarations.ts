import { leafOf } from "../syntax/filling.js";
import { SIZED_TYPES, wordSet } from "../syntax/keywords.js";
import type { PlainSource } from "../syntax/plain-node.js";
import { isName } from "../syntax/showing.js";
import type { Name, Parameter, Statement, TypeSyntax } from "./code.js";
import { readInitializer } from "./read-expressions.js";
import { endOf, isInMacro, type ReadNode, spanOf, startOf } from "./nodes.js";
import { PlainReader } from "./plain.js";
import { NO_SPECIFIERS } from "./read-types.js";

const ONE_WORD_TYPES = wordSet("bool char int float double void");
/** Far more than real code has, and few enough for the stack. */
const MOST_TOKENS = 20;

/** A type and a name, as in `const a::B* c`, with no template, parenthesis or specifier in them. */
interface TypedName {
  type: TypeSyntax;
  /** Indexes: the type without `const`, the first `*` or `&` if any, and the name. */
  typeAt: number;
  declaratorAt: number;
  nameAt: number;
}

/** Reads most parameters and local variables straight from their tokens, as `PlainReader` does expressions. */
export class PlainDeclarationReader extends PlainReader implements PlainSource {
  readParameter(from: number, to: number): ReadNode<Parameter> | undefined {
    const { tokens } = this;
    const typed = this.typedName(from, to);
    const first = tokens[from];
    const last = tokens[to - 1];
    if (typed?.nameAt !== to - 1 || !first || !last) return undefined;
    const extent = { first, last };
    // prettier-ignore
    return this.nodeOf(from, to, first, last, {
      start: startOf(extent), end: endOf(extent), inMacro: isInMacro(extent),
      name: last.text, type: typed.type, default: undefined, variadic: false,
    });
  }

  readVariable(from: number, limit: number): ReadNode<Statement> | undefined {
    const { tokens } = this;
    const typed = this.typedName(from, limit);
    if (!typed) return undefined;
    const { type, typeAt, declaratorAt, nameAt } = typed;
    const value = tokens[nameAt + 1]?.text === "=" ? this.read(nameAt + 2, limit) : undefined;
    const semicolonAt = value ? value.to : nameAt + 1;
    const first = tokens[from];
    const name = tokens[nameAt];
    const last = tokens[semicolonAt];
    if (!first || !name || last?.text !== ";" || semicolonAt >= limit) return undefined;
    const extent = { first, last };
    const start = startOf(extent);
    const end = endOf(extent);
    const inMacro = isInMacro(extent);
    // prettier-ignore
    const variable = {
      start, end, inMacro: name.inMacro || inMacro,
      typeSpan: spanOf({ first: tokens[typeAt] ?? first, last: tokens[declaratorAt - 1] ?? first }),
      nameSpan: { start: name.start, end: name.end },
      declaratorSpan: spanOf({ first: tokens[declaratorAt] ?? name, last: name }),
      sharesDeclaration: undefined, name: name.text, type, specifiers: NO_SPECIFIERS,
      initializer: value && readInitializer([leafOf("=", tokens[nameAt + 1] ?? name), value]), bindings: undefined,
    };
    return this.nodeOf(from, semicolonAt + 1, first, last, {
      kind: "declaration",
      start,
      end,
      inMacro,
      variables: [variable],
    });
  }

  private typedName(from: number, to: number): TypedName | undefined {
    const { tokens } = this;
    const limit = Math.min(to, from + MOST_TOKENS);
    const typeAt = tokens[from]?.text === "const" ? from + 1 : from;
    let at = typeAt;
    let token = tokens[at];
    let type: TypeSyntax;
    if (token?.kind !== "word") return undefined;
    if (isName(token)) {
      let name: Name = { name: token.text, args: undefined, qualifier: undefined };
      for (; at < limit && tokens[at + 1]?.text === "::"; at += 2) {
        if (!(token = tokens[at + 2]) || !isName(token)) return undefined;
        name = { name: token.text, args: undefined, qualifier: name };
      }
      type = { kind: "named", name };
    } else if (ONE_WORD_TYPES.has(token.text)) {
      type = { kind: "builtin", name: token.text };
    } else if (SIZED_TYPES.has(token.text)) {
      type = { kind: "named", name: { name: token.text, args: undefined, qualifier: undefined } };
    } else {
      return undefined;
    }
    if (typeAt > from) type.const = true;
    const declaratorAt = ++at;
    for (; at < limit && tokens[at]?.text === "*"; at++) type = { kind: "pointer", to: type };
    if (tokens[at]?.text === "&") {
      type = { kind: "reference", to: type, rvalue: undefined };
      at++;
    }
    const name = at < limit ? tokens[at] : undefined;
    return name && isName(name) ? { type, typeAt, declaratorAt, nameAt: at } : undefined;
  }
}
