import { leafOf, nodeOf, type SyntaxNode } from "./filling.js";
import { NAMED_CASTS, wordSet } from "./keywords.js";
import { isName } from "./showing.js";
import { afterAngles, closerOf, makeToken, type Token } from "./token.js";

/**
 * A plain expression has only names, literals, calls and operators, and just one reading. Most expressions are plain and
 * few are written alike, so tree-sitter would be asked about them again and again. They get the nodes that it would
 * give. Wherever a type might stand, this declines.
 */

/** It bounds the depth of the tree, and the time lost on one that is declined. */
const MOST_TOKENS = 120;

/** Loosest first. */
const BINARY = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"];
const PRECEDENCE = new Map(BINARY.flatMap((level, index) => level.split(" ").map((text) => [text, index + 1])));
const ASSIGNMENTS = wordSet("= += -= *= /= %= &= |= ^= <<= >>=");
const ASSIGNABLE = wordSet(`
  identifier qualified_identifier field_expression subscript_expression call_expression pointer_expression`);

const PREFIXES = new Map(
  Object.entries({
    unary_expression: ["!", "~", "-", "+"],
    pointer_expression: ["*", "&"],
    update_expression: ["++", "--"],
  }).flatMap(([type, texts]) => texts.map((text) => [text, type])),
);
const LITERALS = new Map(Object.entries({ true: "true", false: "false", nullptr: "null", this: "this" }));

const CLOSER = makeToken("punctuation", ")", 0, 0);

const DECLARATOR_OPERATORS = wordSet("* & &&");
const TYPE_LIKE = wordSet("identifier qualified_identifier call_expression subscript_expression");

/** `a * b` and `a & b(c)`, which declare `b` if `a` is a type. */
export const mayDeclare = ({ type, children }: SyntaxNode): boolean =>
  type === "binary_expression" && DECLARATOR_OPERATORS.has(children[1]?.type ?? "");

/** After `(a)`, each of these can also go on with it. */
const mayStartOperand = (text: string): boolean => PREFIXES.has(text) || text === "(" || text === "[";

/** Every method gives undefined to decline. */
export class PlainReader {
  /** The next token's index, and its text unless that is past the limit. */
  at = 0;
  text = "";
  private limit = 0;

  constructor(
    private readonly tokens: readonly Token[],
    /** Asks the grammar for the tree of one expression. */
    private readonly parse: (tokens: Token[]) => SyntaxNode | undefined,
  ) {}

  /** The longest plain expression at `from`. The caller sees to it that the token after it can only end one. */
  read(from: number, to: number): SyntaxNode | undefined {
    this.limit = Math.min(to, from + MOST_TOKENS);
    this.moveTo(from);
    const node = this.expression();
    return this.at < from + MOST_TOKENS ? node : undefined;
  }

  /** The commonest statements: a plain expression, with or without `return`. */
  readStatement(from: number, to: number): SyntaxNode | undefined {
    const first = this.tokens[from];
    const keyword = first?.text === "return" ? leafOf("return", first) : undefined;
    const value = this.read(keyword ? from + 1 : from, to);
    if (!value || this.text !== ";" || this.at !== to - 1) return undefined;
    const semicolon = this.take(";", false);
    if (keyword) return nodeOf("return_statement", keyword, [keyword, value, semicolon]);
    return mayDeclare(value) ? undefined : nodeOf("expression_statement", value, [value, semicolon]);
  }

  /** A constructor's member initializers from their colon on, if each is a name with plain arguments. */
  readInitializers(from: number, to: number): SyntaxNode | undefined {
    const children: SyntaxNode[] = [];
    for (this.at = from; this.at === from || this.text === ",";) {
      this.limit = Math.min(to, this.at + MOST_TOKENS);
      children.push(this.take(this.at === from ? ":" : ",", false));
      const field = this.isAtName() ? this.take("field_identifier", true) : undefined;
      const args = field && this.text === "(" ? this.list("argument_list", ")") : undefined;
      if (!field || !args) return undefined;
      children.push(nodeOf("field_initializer", field, [field, args]));
    }
    return children[0] && this.text === "{" ? nodeOf("field_initializer_list", children[0], children) : undefined;
  }

  private moveTo(index: number): void {
    this.at = index;
    this.text = (index < this.limit && this.tokens[index]?.text) || "";
  }

  private take(type: string, named: boolean): SyntaxNode {
    const token = this.tokens[this.at];
    if (!token) throw new RangeError("A token was taken that had not been seen");
    this.moveTo(this.at + 1);
    return leafOf(type, token, named);
  }

  private expression(): SyntaxNode | undefined {
    const left = this.binary(0);
    const { text } = this;
    if (!left || text === "," || text === ")" || text === ";") return left;
    if (text === "?") return this.conditional(left);
    if (!ASSIGNMENTS.has(text)) return left;
    const operator = this.take(text, false);
    const right = ASSIGNABLE.has(left.type) ? this.expression() : undefined;
    return right && nodeOf("assignment_expression", left, [left, operator, right]);
  }

  private conditional(test: SyntaxNode): SyntaxNode | undefined {
    const question = this.take("?", false);
    const then = this.expression();
    if (!then || this.text !== ":") return undefined;
    const colon = this.take(":", false);
    const otherwise = this.expression();
    if (!otherwise || otherwise.type === "assignment_expression") return undefined;
    return nodeOf("conditional_expression", test, [test, question, then, colon, otherwise]);
  }

  /** With the operators that bind tighter than `outer`. */
  private binary(outer: number): SyntaxNode | undefined {
    let left = this.operand();
    for (let precedence; left && (precedence = PRECEDENCE.get(this.text) ?? 0) > outer;) {
      if (this.text === "<" && this.mayOpenArguments()) return undefined;
      const operator = this.take(this.text, false);
      const right = this.binary(precedence);
      left = right && nodeOf("binary_expression", left, [left, operator, right]);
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

  private operand(): SyntaxNode | undefined {
    const token = this.at < this.limit ? this.tokens[this.at] : undefined;
    if (!token) return undefined;
    const { kind, text } = token;
    if (kind === "word" && isName(token)) return this.withSuffixes(this.name());
    if (text === "sizeof") return this.size();
    if (kind === "word") {
      const type = LITERALS.get(text);
      return type === undefined ? undefined : this.withSuffixes(this.take(type, true));
    }
    if (kind !== "punctuation") return this.take(kind === "string" ? "string_literal" : "number_literal", true);
    if (text === "(") return this.withSuffixes(this.parenthesized());
    if (text === "::") return this.withSuffixes(this.qualified([]));
    const type = PREFIXES.get(text);
    if (type === undefined) return undefined;
    const operator = this.take(text, false);
    const operand = this.operand();
    // The grammar groups `-a++` from the left.
    if (!operand || (type !== "pointer_expression" && operand.type === "update_expression")) return undefined;
    return nodeOf(type, operator, [operator, operand]);
  }

  private isAtName(): boolean {
    const token = this.at < this.limit ? this.tokens[this.at] : undefined;
    return token !== undefined && isName(token);
  }

  private name(): SyntaxNode | undefined {
    const head = this.take("identifier", true);
    if (this.text === "<" && NAMED_CASTS.some((cast) => cast === head.first.text)) return this.castName();
    return this.text === "::" ? this.qualified([leafOf("namespace_identifier", head.first, true)]) : head;
  }

  /** The type of a cast or of `sizeof` is the grammar's to read. Few differ, once they are taken out of their statements. */
  private castName(): SyntaxNode | undefined {
    const from = this.at - 1;
    const end = afterAngles(this.tokens, this.at) ?? this.limit;
    const opener = this.tokens[end];
    if (end >= this.limit || opener?.text !== "(") return undefined;
    this.moveTo(end);
    const call = this.parse(this.tokens.slice(from, end + 1).concat(CLOSER));
    return call?.children[0]?.type === "template_function" ? call.children[0] : undefined;
  }

  private size(): SyntaxNode | undefined {
    const from = this.at;
    const close = this.tokens[from + 1]?.text === "(" ? closerOf(this.tokens, from + 1, this.limit) : this.limit;
    if (close >= this.limit) return undefined;
    this.moveTo(close + 1);
    return this.parse(this.tokens.slice(from, close + 1));
  }

  private qualified(scope: SyntaxNode[]): SyntaxNode | undefined {
    const colons = this.take("::", false);
    const rest = this.isAtName() ? this.name() : undefined;
    return rest && nodeOf("qualified_identifier", scope[0] ?? colons, scope.concat(colons, rest));
  }

  private parenthesized(): SyntaxNode | undefined {
    const opener = this.take("(", false);
    const inner = this.expression();
    if (!inner || this.text !== ")") return undefined;
    const closer = this.take(")", false);
    const mayBeCast = mayStartOperand(this.text) && (TYPE_LIKE.has(inner.type) || mayDeclare(inner));
    return mayBeCast ? undefined : nodeOf("parenthesized_expression", opener, [opener, inner, closer]);
  }

  private withSuffixes(node: SyntaxNode | undefined): SyntaxNode | undefined {
    while (node) {
      const { text } = this;
      if (text === "(" || text === "[") {
        const list = text === "(" ? this.list("argument_list", ")") : this.list("subscript_argument_list", "]");
        node = list && nodeOf(text === "(" ? "call_expression" : "subscript_expression", node, [node, list]);
      } else if (text === "." || text === "->") {
        const operator = this.take(text, false);
        const field = this.isAtName() ? this.take("field_identifier", true) : undefined;
        node = field && nodeOf("field_expression", node, [node, operator, field]);
      } else if (text === "++" || text === "--") {
        return nodeOf("update_expression", node, [node, this.take(text, false)]);
      } else {
        return node;
      }
    }
    return undefined;
  }

  private list(type: string, closer: string): SyntaxNode | undefined {
    const opener = this.take(this.text, false);
    const children = [opener];
    for (let more = this.text !== closer; more;) {
      const item = this.expression();
      if (!item) return undefined;
      children.push(item);
      if ((more = this.text === ",")) children.push(this.take(",", false));
    }
    if (this.text !== closer) return undefined;
    children.push(this.take(closer, false));
    return nodeOf(type, opener, children);
  }
}
