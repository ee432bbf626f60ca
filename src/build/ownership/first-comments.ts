/** A banner is at the top, at most below a long licence. */
const MOST_CHARACTERS = 8192;
const LONGEST_LINE = 240;

/** Include guards and flex's `#line` may come first. A comment below an `#include` is about the code that follows it. */
const COMMENT_OR_DIRECTIVE = /\s*(?:(\/\/.*|\/\*[^]*?(?:\*\/|$))|#(?!\s*include).*)/gy;

export const startOf = (text: string): string => text.slice(0, MOST_CHARACTERS);

/** The lines at the start of a text, without the marks that frame them. */
export const bareLinesOf = (text: string): string[] =>
  startOf(text)
    .split("\n")
    .map((line) => line.slice(0, LONGEST_LINE).replace(/^[\s/*!=#|+~-]+|[\s/*=#|~-]+$/g, ""));

/** The lines of the comments before a source's first code. */
export function firstCommentsOf(text: string): string[] {
  const parts = startOf(text).matchAll(COMMENT_OR_DIRECTIVE);
  return bareLinesOf(Array.from(parts, ([, comment = ""]) => comment).join("\n"));
}
