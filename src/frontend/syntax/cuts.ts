import { argumentsBetween, parametersBetween, rowsBetween } from "./lists.js";
import type { Outline, TokenRange } from "./outline.js";
import type { Setting } from "./shapes.js";

export interface List {
  ranges: TokenRange[];
  setting: "arguments" | "parameters";
}

/** Finds the lists in one declaration or statement whose items can be parsed by themselves. `pass` gets each other token. */
export class Cuts {
  private readonly isCode: boolean;
  private inExpression: boolean;
  private inMemberInitializers = false;
  private mayBeType = false;
  private previous = "";

  /** `isItem` says that the unit is itself an item of such a list. */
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
    if (text === ";" || text === "else" || text === "," || text === "{") {
      this.inExpression = this.isItem;
      this.inMemberInitializers &&= text === ",";
    } else if (text === "=" || text === "return") this.inExpression = true;
    else if (text === ":") this.inMemberInitializers ||= previous === ")" && !this.isCode && !this.inExpression;
    else if (text === "<" || text === "sizeof" || text === "using") this.mayBeType = true;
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
