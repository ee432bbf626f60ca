import type { Comment, DiffComment, ReviewDraft } from "../core/conversation.js";
import type { Answer, Api } from "./api.js";
import { unless } from "./api-errors.js";

type RawDiffComment = Answer<"GET /repos/{owner}/{repo}/pulls/comments/{comment_id}">;

interface RawComment {
  id: number | bigint;
  /** Null once the account is deleted. */
  user: { login: string } | null;
  body?: string | null;
  html_url: string;
}

/** A review that timed out can take a few seconds to appear. */
const REVIEW_PATIENCE = 6;

function commentOf({ id, user, body, html_url }: RawComment): Comment {
  return { id: Number(id), author: user?.login ?? "", body: body ?? "", url: html_url };
}

function diffCommentOf(raw: RawDiffComment): DiffComment {
  const { path, line, start_line, in_reply_to_id } = raw;
  // The line is null once a push has changed it.
  const anchor = line ? { path, first: start_line ?? line, last: line } : undefined;
  return { ...commentOf(raw), anchor, replyTo: in_reply_to_id ?? undefined };
}

/** The comments and reviews of one pull request, as seen by `login`. */
export class Comments {
  constructor(
    private readonly api: Api,
    private readonly number: number,
    private readonly login: string,
  ) {}

  async inDiff(): Promise<DiffComment[]> {
    const route = "GET /repos/{owner}/{repo}/pulls/{pull_number}/comments";
    return (await this.api.list(route, { pull_number: this.number })).map(diffCommentOf);
  }

  async inConversation(): Promise<Comment[]> {
    const route = "GET /repos/{owner}/{repo}/issues/{issue_number}/comments";
    return (await this.api.list(route, { issue_number: this.number })).map(commentOf);
  }

  async reviews(): Promise<Comment[]> {
    const route = "GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews";
    return (await this.api.list(route, { pull_number: this.number })).map(commentOf);
  }

  /** One bad anchor fails the whole review with a 422 that does not name it. */
  async postReview(commit: string, { body, comments }: ReviewDraft): Promise<void> {
    const post = (): Promise<unknown> =>
      this.api.requestOnce("POST /repos/{owner}/{repo}/pulls/{pull_number}/reviews", {
        pull_number: this.number,
        commit_id: commit,
        // With no event the review would stay pending, where nobody sees it.
        event: "COMMENT",
        body,
        comments: comments.map(({ anchor: { path, first, last }, body }) => ({
          path,
          body,
          line: last,
          side: "RIGHT",
          // A range of one line is refused.
          ...(first < last && { start_line: first, start_side: "RIGHT" }),
        })),
      });
    await this.api.create(post, async () => this.oursLike(body, await this.reviews()), REVIEW_PATIENCE);
  }

  /** Answers in the thread that starts with the given comment, or else in the conversation. Never answers twice. */
  async reply(body: string, thread: number | undefined): Promise<void> {
    const find = async (): Promise<unknown> =>
      this.oursLike(body, await (thread === undefined ? this.inConversation() : this.inDiff()));
    const post = (): Promise<unknown> =>
      thread === undefined
        ? this.api.requestOnce("POST /repos/{owner}/{repo}/issues/{issue_number}/comments", {
            issue_number: this.number,
            body,
          })
        : this.api.requestOnce("POST /repos/{owner}/{repo}/pulls/{pull_number}/comments/{comment_id}/replies", {
            pull_number: this.number,
            comment_id: thread,
            body,
          });
    if (!(await find())) await this.api.create(post, find);
  }

  /** Someone may have deleted it a moment ago. */
  async editComment(id: number, body: string): Promise<void> {
    const route = "PATCH /repos/{owner}/{repo}/pulls/comments/{comment_id}";
    await unless([404], this.api.request(route, { comment_id: id, body }));
  }

  async editReview(id: number, body: string): Promise<void> {
    const route = "PUT /repos/{owner}/{repo}/pulls/{pull_number}/reviews/{review_id}";
    await unless([404], this.api.request(route, { pull_number: this.number, review_id: id, body }));
  }

  async get(id: number, place: "conversation" | "diff"): Promise<DiffComment | undefined> {
    const { api } = this;
    const comment =
      place === "diff"
        ? api.request("GET /repos/{owner}/{repo}/pulls/comments/{comment_id}", { comment_id: id }).then(diffCommentOf)
        : api.request("GET /repos/{owner}/{repo}/issues/comments/{comment_id}", { comment_id: id }).then(commentOf);
    return unless([404], comment);
  }

  /** The first line is our marker, which GitHub leaves as it is. */
  private oursLike(body: string, comments: Comment[]): Comment | undefined {
    const [marker = body] = body.split("\n", 1);
    return comments.find((comment) => comment.author === this.login && comment.body.startsWith(marker));
  }
}
