import { append } from "../../../core/collections.js";
import type { Configurations } from "./configurations.js";
import { ALWAYS, and, type Guard, NEVER, not, or } from "./guard.js";
import { type Element, elementOf, type Value } from "./guarded-list.js";

const MOST_OPEN_KEYWORDS = 6;

export interface Keywords {
  /** Each takes no value. */
  flags?: readonly string[];
  /** Each takes one. */
  singles?: readonly string[];
  lists?: readonly string[];
}

/** A command's arguments by the keyword that they follow. Those that follow none are under "". */
export class Sections {
  /** In the order in which they were written. */
  readonly entries: { keyword: string; element: Element }[] = [];
  private readonly values = new Map<string, Element[]>();
  private readonly given = new Map<string, Guard>();

  constructor(configurations: Configurations, args: Value, { flags = [], singles = [], lists = [] }: Keywords) {
    const [flagSet, singleSet, listSet] = [new Set(flags), new Set(singles), new Set(lists)];
    let open: Element[] = [elementOf("")];
    const switchTo = (keyword: string, guard: Guard): void => {
      const others = open.map((each) => elementOf(each.text, and(each.guard, not(guard))));
      open = [...others, elementOf(keyword, guard)].filter((each) => configurations.isPossible(each.guard));
      const unlikely = open.findIndex((each) => configurations.truthOf(each.guard) === "optional");
      if (open.length > MOST_OPEN_KEYWORDS) open.splice(Math.max(0, unlikely), 1);
    };
    for (const element of args) {
      const { text, guard } = element;
      if (flagSet.has(text) || singleSet.has(text) || listSet.has(text)) {
        this.given.set(text, or(this.where(text), guard));
        switchTo(flagSet.has(text) ? "" : text, guard);
        continue;
      }
      let isTaken = NEVER;
      for (const keyword of open) {
        const where = configurations.truthOf(keyword.guard) === "always" ? ALWAYS : keyword.guard;
        const entry = where === ALWAYS ? element : { ...element, guard: and(where, guard) };
        if (where !== ALWAYS && !configurations.isPossible(entry.guard)) continue;
        this.entries.push({ keyword: keyword.text, element: entry });
        append(this.values, keyword.text, entry);
        if (singleSet.has(keyword.text)) isTaken = or(isTaken, entry.guard);
      }
      if (isTaken !== NEVER) switchTo("", isTaken);
    }
  }

  of(...keywords: string[]): Value {
    return keywords.flatMap((keyword) => this.values.get(keyword) ?? []);
  }

  /** Where a keyword is given. */
  where(keyword: string): Guard {
    return this.given.get(keyword) ?? NEVER;
  }

  has(keyword: string): boolean {
    return this.given.has(keyword);
  }
}
