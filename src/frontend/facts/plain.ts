import { only } from "../../core/collections.js";
import { NO_CHILDREN, type SyntaxNode } from "../syntax/filling.js";
import { NAMED_CASTS, wordSet } from "../syntax/keywords.js";
import { isName } from "../syntax/showing.js";
import { afterAngles, closerOf, makeToken, type Token } from "../syntax/token.js";
import type { CastStyle, Expression, Name } from "./code.js";
import { literalOf, readExpression } from "./read-expressions.js";
import { readName } from "./read-names.js";
import { isRead, placed, type ReadNode } from "./nodes.js";

/**
 * A plain expression has only names, literals, calls and operators, and just one reading. Most expressions are plain and
 * few are written alike, so tree-sitter would be asked about them again and again. They are read straight from their
 * tokens, to what its tree would give. Wherever a type might stand, this declines.
 */

/** It bounds the depth of an expression, and the time lost on one that is declined. */
const MOST_TOKENS = 120;

/** Loosest first. */
const BINARY = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"];
const PRECEDENCE = new Map(BINARY.flatMap((level, index) => level.split(" ").map((text) => [text, index + 1])));
const ASSIGNMENTS = wordSet("= += -= *= /= %= &= |= ^= <<= >>=");
const PREFIXES = wordSet("! ~ - + * & ++ --");
const DECLARATOR_OPERATORS = wordSet("* & &&");
const TYPE_LIKE = wordSet("name call cast index");

const CLOSER = makeToken("punctuation", ")", 0, 0);
/** Stands past the limit. */
const NOTHING = makeToken("punctuation", "", 0, 0);
const NO_ITEMS: Expression[] = [];

const mayDeclare = (node: Expression): boolean =>
  node.kind === "binary" && !node.parenthesized && DECLARATOR_OPERATORS.has(node.op);

const isTypeLike = (node: Expression): boolean => !node.parenthesized && TYPE_LIKE.has(node.kind);

function isAssignable(node: Expression): boolean {
  if (node.parenthesized) return false;
  return node.kind === "unary" ? node.op === "*" || node.op === "&" : node.kind === "member" || isTypeLike(node);
}

const isUpdate = (node: Expression): boolean =>
  node.kind === "unary" && !node.parenthesized && (node.op === "++" || node.op === "--");

/** After `(a)`, each of these can also go on with it. */
const mayStartOperand = (text: string): boolean => PREFIXES.has(text) || text === "(" || text === "[";

/** Every method gives undefined to decline. */
export class PlainReader {
  /** The next token, with its index and text, and the one that was last taken. */
  private at = 0;
  private token = NOTHING;
  private text = "";
  private last = NOTHING;
  private limit = 0;
  /** The latest place. */
  private start = 0;
  private end = 0;
  private inMacro: true | undefined = undefined;

  constructor(
    protected readonly tokens: readonly Token[],
    private readonly askGrammar: (tokens: Token[]) => SyntaxNode | undefined,
  ) {}

  read(from: number, limit: number): ReadNode | undefined {
    this.limit = Math.min(limit, from + MOST_TOKENS);
    this.at = from - 1;
    this.advance();
    const first = this.token;
    const value = this.expression();
    return value && this.at < from + MOST_TOKENS ? this.nodeOf(from, this.at, first, this.last, value) : undefined;
  }

  mayDeclare(node: SyntaxNode): boolean {
    return isRead(node) && mayDeclare(node.value);
  }

  protected nodeOf<Value>(from: number, to: number, first: Token, last: Token, value: Value): ReadNode<Value> {
    return { type: "plain", named: true, children: NO_CHILDREN, first, last, tokens: this.tokens, from, to, value };
  }

  private advance(): void {
    const at = ++this.at;
    this.last = this.token;
    this.text = (this.token = (at < this.limit && this.tokens[at]) || NOTHING).text;
  }

  private moveTo(index: number): void {
    this.at = index - 1;
    this.token = this.tokens[index - 1] ?? NOTHING;
    this.advance();
  }

  /** Works out the place from `first` to the last token taken, as `placed` would, for a node that is written out whole. */
  private place(first: Token): void {
    const { last } = this;
    this.start = first.start < last.start ? first.start : last.start;
    this.end = first.end > last.end ? first.end : last.end;
    this.inMacro = first.inMacro || last.inMacro || undefined;
  }

  private expression(): Expression | undefined {
    const first = this.token;
    const left = this.binary(0);
    const op = this.text;
    if (!left || op === "," || op === ")" || op === ";") return left;
    if (op === "?") return this.conditional(first, left);
    if (!ASSIGNMENTS.has(op)) return left;
    this.advance();
    const right = isAssignable(left) ? this.expression() : undefined;
    this.place(first);
    return right && { kind: "assign", start: this.start, end: this.end, inMacro: this.inMacro, op, left, right };
  }

  private conditional(first: Token, condition: Expression): Expression | undefined {
    this.advance();
    const then = this.expression();
    if (!then || this.text !== ":") return undefined;
    this.advance();
    const otherwise = this.expression();
    if (!otherwise || (otherwise.kind === "assign" && !otherwise.parenthesized)) return undefined;
    return placed({ first, last: this.last }, { kind: "conditional", condition, then, else: otherwise });
  }

  /** With the operators that bind tighter than `outer`. */
  private binary(outer: number): Expression | undefined {
    const first = this.token;
    let left = this.operand();
    for (let precedence; left && (precedence = PRECEDENCE.get(this.text) ?? 0) > outer;) {
      const op = this.text;
      if (op === "<" && this.mayOpenArguments()) return undefined;
      this.advance();
      const right = this.binary(precedence);
      this.place(first);
      left = right && { kind: "binary", start: this.start, end: this.end, inMacro: this.inMacro, op, left, right };
    }
    return left;
  }

  /** Whether a `>` follows in the same brackets, so that this `<` may be a template's. */
  private mayOpenArguments(): boolean {
    for (let index = this.at, depth = 0, token; depth >= 0 && (token = this.tokens[index]); index++) {
      const { text, nesting } = token.word;
      if (text === ";") return false;
      if (index > this.at + MOST_TOKENS || (depth === 0 && (text === ">" || text === ">>"))) return true;
      depth += nesting;
    }
    return false;
  }

  private operand(): Expression | undefined {
    const { token, text } = this;
    const { kind } = token;
    if (kind === "word") {
      if (isName(token)) return this.withSuffixes(token, this.name(undefined, token));
      return text === "sizeof" ? this.size() : this.withSuffixes(token, this.keyword());
    }
    this.advance();
    if (kind !== "punctuation") return literalOf(token);
    if (text === "(") return this.withSuffixes(token, this.parenthesized());
    if (text === "::") return isName(this.token) ? this.withSuffixes(token, this.name({ name: "" }, token)) : undefined;
    const operand = PREFIXES.has(text) ? this.operand() : undefined;
    // The grammar groups `-a++` from the left.
    return operand && (text === "*" || text === "&" || !isUpdate(operand))
      ? this.unary(token, text, operand)
      : undefined;
  }

  private unary(first: Token, op: string, operand: Expression): Expression {
    this.place(first);
    return { kind: "unary", start: this.start, end: this.end, inMacro: this.inMacro, op, operand };
  }

  private keyword(): Expression | undefined {
    const { token, text } = this;
    this.advance();
    if (text === "this") return placed({ first: token, last: token }, { kind: "this" });
    return text === "true" || text === "false" || text === "nullptr" ? literalOf(token) : undefined;
  }

  private name(qualifier: Name | undefined, first: Token): Expression | undefined {
    const name = this.text;
    this.advance();
    if (this.text === "::") {
      this.advance();
      return isName(this.token) ? this.name({ name, args: undefined, qualifier }, first) : undefined;
    }
    const style = this.text === "<" && !qualifier && NAMED_CASTS.find((cast) => cast === name);
    if (style) return this.cast(style);
    this.place(first);
    return { kind: "name", start: this.start, end: this.end, inMacro: this.inMacro, name, args: undefined, qualifier };
  }

  /** The type of a cast or of `sizeof` is the grammar's to read. Few differ, once they are taken out of their statements. */
  private cast(style: CastStyle): Expression | undefined {
    const { last: first, at } = this;
    const open = afterAngles(this.tokens, at) ?? this.limit;
    if (open >= this.limit || this.tokens[open]?.text !== "(") return undefined;
    const callee = this.askGrammar(this.tokens.slice(at - 1, open + 1).concat(CLOSER))?.children[0];
    const type = callee?.type === "template_function" ? readName(callee).args?.[0] : undefined;
    this.moveTo(open);
    const operand = type && only(this.list(")") ?? []);
    return operand && placed({ first, last: this.last }, { kind: "cast", style, type, operand });
  }

  private size(): Expression | undefined {
    const from = this.at;
    const close = this.tokens[from + 1]?.text === "(" ? closerOf(this.tokens, from + 1, this.limit) : this.limit;
    if (close >= this.limit) return undefined;
    this.moveTo(close + 1);
    const node = this.askGrammar(this.tokens.slice(from, close + 1));
    return node && readExpression(node);
  }

  private parenthesized(): Expression | undefined {
    const inner = this.expression();
    if (!inner || this.text !== ")") return undefined;
    this.advance();
    if (mayStartOperand(this.text) && (isTypeLike(inner) || mayDeclare(inner))) return undefined;
    inner.parenthesized = true;
    return inner;
  }

  private withSuffixes(first: Token, node: Expression | undefined): Expression | undefined {
    while (node) {
      const { text } = this;
      if (text === "(") {
        const args = this.list(")");
        this.place(first);
        node = args && { kind: "call", start: this.start, end: this.end, inMacro: this.inMacro, callee: node, args };
      } else if (text === "." || text === "->") {
        node = this.member(first, node, text === "->");
      } else if (text === "[") {
        const index = only(this.list("]") ?? []);
        node = index && placed({ first, last: this.last }, { kind: "index", object: node, index });
      } else if (text === "++" || text === "--") {
        this.advance();
        return this.unary(first, text, node);
      } else {
        return node;
      }
    }
    return undefined;
  }

  private member(first: Token, object: Expression, arrow: boolean): Expression | undefined {
    this.advance();
    if (!isName(this.token)) return undefined;
    const member = { name: this.text, args: undefined, qualifier: undefined };
    this.advance();
    this.place(first);
    return { kind: "member", start: this.start, end: this.end, inMacro: this.inMacro, object, arrow, member };
  }

  /** The items between the next token and its closer. */
  private list(closer: string): Expression[] | undefined {
    let items = NO_ITEMS;
    this.advance();
    for (let more = this.text !== closer; more;) {
      const item = this.expression();
      if (!item) return undefined;
      if (items === NO_ITEMS) items = [item];
      else items.push(item);
      if ((more = this.text === ",")) this.advance();
    }
    if (this.text !== closer) return undefined;
    this.advance();
    return items;
  }
}
