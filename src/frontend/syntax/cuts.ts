import { argumentsBetween, parametersBetween, rowsBetween } from "./lists.js";
import type { Outline, TokenRange } from "./outline.js";
import type { Setting } from "./shapes.js";

export interface List {
  ranges: TokenRange[];
  setting: "arguments" | "parameters";
}

/** Knows which parts of one unit can be read apart from it. It is shown each token that stays, in order. */
export class Cuts {
  private readonly isCode: boolean;
  private inExpression: boolean;
  private inMemberInitializers = false;
  private mayBeType = false;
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

  pass(text: string): void {
    const { previous } = this;
    this.previous = text;
    switch (text) {
      case ";":
      case "else":
      case ",":
      case "{":
        this.inExpression = this.isItem;
        this.inMemberInitializers &&= text === ",";
        return;
      case "=":
      case "return":
        this.inExpression = true;
        return;
      case ":":
        this.inMemberInitializers ||= previous === ")" && !this.isCode && !this.inExpression;
        return;
      case "<":
      case "sizeof":
      case "using":
        this.mayBeType = true;
    }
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
