import { wordSet } from "./keywords.js";
import { argumentsBetween, parametersBetween, rowsBetween } from "./lists.js";
import type { Outline, TokenRange } from "./outline.js";
import type { Setting } from "./shapes.js";

const HEADS = wordSet("if while switch for");

/** What a whole expression may be at some place. A `clause` may be a declaration instead. */
export type ValuePlace = "clause" | "value";

export interface List {
  ranges: TokenRange[];
  setting: "arguments" | "parameters";
}

/** Knows which parts of one unit can be read apart from it. It is shown each token that stays, in order. */
export class Cuts {
  /** What may start after the token that was last shown. */
  next: ValuePlace | undefined = undefined;
  /** The parenthesis that closes the latest head of an `if`, a loop or a `switch`. */
  headEnd = -1;
  private readonly isCode: boolean;
  private inExpression: boolean;
  private inMemberInitializers = false;
  private mayBeType = false;
  private assignsTypes = false;
  private previous = "";

  /** An item is one of a list. */
  constructor(
    private readonly outline: Outline,
    private readonly unit: TokenRange,
    private readonly setting: Setting,
    private readonly isItem: boolean,
  ) {
    this.isCode = setting === "block" || setting === "arguments";
    this.inExpression = isItem;
  }

  pass(text: string, index: number): void {
    const { previous } = this;
    this.previous = text;
    this.next = undefined;
    switch (text) {
      case "(":
        if (this.setting !== "block" || !HEADS.has(previous)) return;
        this.headEnd = this.outline.closerOf(index, this.unit.to);
        this.next = "clause";
        return;
      case ";":
      case "else":
      case ",":
      case "{":
        this.inExpression = this.isItem;
        if (text === ";" && index < this.headEnd) this.next = "clause";
        this.inMemberInitializers &&= text === ",";
        return;
      case "=":
      case "return":
        this.inExpression = true;
        // The zero of a pure virtual function is no value.
        if (!this.assignsTypes && (this.isCode || this.outline.tokens[index + 1]?.text !== "0")) this.next = "value";
        return;
      case ":":
        this.inMemberInitializers ||= this.awaitsInitializers(previous);
        return;
      case "<":
      case "sizeof":
        this.mayBeType = true;
        return;
      case "using":
      case "namespace":
      case "template":
        this.mayBeType ||= text === "using";
        this.assignsTypes = true;
    }
  }

  /** Whether a colon after this token can only start a constructor's member initializers. */
  awaitsInitializers(previous = this.previous): boolean {
    return previous === ")" && !this.isCode && !this.inExpression;
  }

  /** The items between two brackets, if they can be nothing else. */
  listBetween(open: number, close: number): List | undefined {
    const { outline, previous: bracket } = this;
    if (bracket === "[") return undefined;
    const setting = bracket === "{" || this.isCode || this.inMemberInitializers ? "arguments" : "parameters";
    const ranges =
      bracket === "{"
        ? rowsBetween(outline, open, close, this.isItem && open === this.unit.from)
        : setting === "arguments"
          ? argumentsBetween(outline, open, close, this.inMemberInitializers || (this.inExpression && !this.mayBeType))
          : parametersBetween(outline, open, close, this.isFunction(close));
    return ranges && { ranges, setting };
  }

  /** Whether no variable could have parentheses that close here. */
  private isFunction(close: number): boolean {
    if (this.inExpression) return false;
    const next = this.outline.tokens[close + 1]?.text;
    return next === "{" || next === "const" || next === "override" || (next === ";" && this.setting === "class");
  }
}
