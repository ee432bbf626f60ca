import type { Comment, DiffComment } from "../../core/conversation.js";
import { parseCommand } from "./command.js";
import { type Entry, readMarker } from "./marker.js";

/** What we have said of one finding on a pull request, and where. */
export type Mention = { entry: Entry; headline: string } & (
  | { home: "comment"; comment: DiffComment; ignoreRequests: string[] }
  | { home: "list"; comment: Comment; index: number }
  /** Someone deleted the comment, which is no reason to post it again. */
  | { home: "deleted"; comment: Comment }
);

export const isListItem = (line: string): boolean => line.startsWith("- ");

/** Without the marks that say that it was fixed or came back. */
function headlineIn(line = ""): string {
  return line
    .replace(/^- /, "")
    .replace(/ · \*\*\w+ in \w+\*\*$/, "")
    .replace(/^~~(.*)~~$/, "$1");
}

/** Anyone can type a marker, so only those in comments by `login` count. */
export function mentionsIn(comments: readonly DiffComment[], reviews: readonly Comment[], login: string): Mention[] {
  const mentions: Mention[] = [];
  for (const comment of comments) {
    const read = comment.author === login ? readMarker(comment.body) : undefined;
    if (read?.marker.kind !== "finding") continue;
    const ignoreRequests = comments
      .filter(({ replyTo, body }) => replyTo === comment.id && parseCommand(body)?.name === "ignore")
      .map(({ author }) => author);
    mentions.push({
      home: "comment",
      entry: read.marker,
      headline: headlineIn(read.lines[0]),
      comment,
      ignoreRequests,
    });
  }

  const keyOf = ({ fingerprint, file }: Entry): string => `${fingerprint} ${file}`;
  const standing = new Set(mentions.map(({ entry }) => keyOf(entry)));
  for (const comment of reviews) {
    const read = comment.author === login ? readMarker(comment.body) : undefined;
    if (read?.marker.kind !== "review") continue;
    const items = read.lines.filter(isListItem);
    for (const [index, entry] of read.marker.listed.entries()) {
      mentions.push({ home: "list", entry, headline: headlineIn(items[index]), comment, index });
    }
    for (const entry of read.marker.inline) {
      if (!standing.has(keyOf(entry))) mentions.push({ home: "deleted", entry, headline: "", comment });
    }
  }
  return mentions;
}
