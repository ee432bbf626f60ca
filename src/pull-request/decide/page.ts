const STARTS_BLOCK = /^\s*([-*>|#<]+(\s|$)|\d+\. |```|$)/;
const STANDS_ALONE = /^\s*([|#]|```|$)/;

/**
 * Part of a rule's page, fit for a comment. There every line end shows as a break, a link to another page leads
 * nowhere, and the page's headings would be too large.
 */
export function forComment(page: string): string {
  const lines: string[] = [];
  let inFence = false;
  for (const line of page.split("\n")) {
    if (inFence) lines.push(line);
    else if (STARTS_BLOCK.test(line) || STANDS_ALONE.test(lines.at(-1) ?? "")) lines.push(line.replace(/^#+ /, "##$&"));
    else lines.push(`${lines.pop()} ${line.trim()}`);
    if (line.trimStart().startsWith("```")) inFence = !inFence;
  }
  return withoutPageLinks(lines.join("\n"));
}

export function withoutPageLinks(markdown: string): string {
  return markdown.replace(/\[([^\]\n]+)\]\([\w./-]+\.md(#[\w-]*)?\)/g, "$1");
}
