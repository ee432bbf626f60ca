import { z } from "zod";
import { type ChangedFile, hunksOf } from "../diff.js";
import { type ApiRequest, found, paged, Refusal, type Reply, type Route, validated } from "../http.js";
import type { ReviewComment } from "../records.js";
import { bodySchema, commentSchema } from "./issue-comments.js";
import { pullOf } from "./pulls.js";

const side = z.enum(["LEFT", "RIGHT"]);
const draftCommentSchema = z.strictObject({
  path: z.string(),
  body: bodySchema.min(1),
  line: z.int(),
  side: side.default("RIGHT"),
  start_line: z.int().optional(),
  start_side: side.optional(),
});
const reviewSchema = z.strictObject({
  commit_id: z.string().optional(),
  body: bodySchema.default(""),
  event: z.enum(["COMMENT", "APPROVE", "REQUEST_CHANGES"]).optional(),
  comments: z.array(draftCommentSchema).default([]),
});
const STATES = { COMMENT: "COMMENTED", APPROVE: "APPROVED", REQUEST_CHANGES: "CHANGES_REQUESTED" };

const unprocessable = (reason: string): Refusal => new Refusal(422, "Unprocessable Entity", [reason]);

/** Like GitHub, it does not say which comment is at fault. */
function checkAnchor(files: readonly ChangedFile[], comment: z.infer<typeof draftCommentSchema>): void {
  const file = files.find(({ filename }) => filename === comment.path);
  if (!file) throw unprocessable("Path could not be resolved");
  const hunkAt = (line: number): number =>
    hunksOf(file.patch ?? "").findIndex(
      ({ [comment.side]: { start, count } }) => line >= start && line < start + count,
    );
  if (hunkAt(comment.line) < 0) throw unprocessable("Line could not be resolved");
  if (comment.start_line === undefined) return;
  if (comment.start_line >= comment.line) throw unprocessable("Start line must precede the end line.");
  if (hunkAt(comment.start_line) !== hunkAt(comment.line)) {
    throw unprocessable("Start line must be part of the same hunk as the line.");
  }
}

function createReview(request: ApiRequest): Reply {
  const pull = pullOf(request);
  const { login } = request.actor.user;
  const { commit_id: commit = pull.head, body, event, comments } = validated(reviewSchema, request.body);
  if (!pull.heads.includes(commit)) throw unprocessable("The commitOID is not part of the pull request");
  if (event === "COMMENT" && body === "" && comments.length === 0) throw unprocessable("Body can't be blank");
  if (pull.reviews.some((review) => review.state === "PENDING" && review.user.login === login)) {
    throw unprocessable("User can only have one pending review per pull request");
  }
  const files = pull.filesAt(commit);
  for (const comment of comments) checkAnchor(files, comment);
  if (comments.length > request.github.limits.commentsPerReview) throw new Refusal(502, "Server Error");

  const review = pull.addReview(login, body, event ? STATES[event] : "PENDING", commit);
  for (const { path, body, line, side, start_line = null } of comments) {
    pull.reviewComments.push({
      ...pull.newComment(login, body, "discussion_r"),
      pull_request_review_id: review.id,
      path,
      side,
      line,
      start_line,
      original_line: line,
      original_start_line: start_line,
      commit_id: commit,
      original_commit_id: commit,
    });
  }
  return { json: review };
}

function commentOf({ repository, param }: ApiRequest): ReviewComment {
  const comments = repository().pulls.flatMap((pull) => pull.reviewComments);
  return found(comments.find(({ id }) => String(id) === param("comment_id")));
}

export const REVIEW_ROUTES: Route[] = [
  {
    pattern: "POST /repos/{owner}/{repo}/pulls/{pull_number}/reviews",
    needs: "pull_requests:write",
    handle: createReview,
  },
  {
    pattern: "GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews",
    needs: "pull_requests:read",
    handle: (request) => paged(request, pullOf(request).reviews),
  },
  {
    pattern: "PUT /repos/{owner}/{repo}/pulls/{pull_number}/reviews/{review_id}",
    needs: "pull_requests:write",
    handle(request) {
      const review = found(pullOf(request).reviews.find(({ id }) => String(id) === request.param("review_id")));
      return { json: Object.assign(review, validated(commentSchema, request.body)) };
    },
  },
  {
    pattern: "GET /repos/{owner}/{repo}/pulls/comments/{comment_id}",
    needs: "pull_requests:read",
    handle: (request) => ({ json: commentOf(request) }),
  },
  {
    pattern: "PATCH /repos/{owner}/{repo}/pulls/comments/{comment_id}",
    needs: "pull_requests:write",
    handle: (request) => ({ json: Object.assign(commentOf(request), validated(commentSchema, request.body)) }),
  },
  {
    pattern: "GET /repos/{owner}/{repo}/pulls/{pull_number}/comments",
    needs: "pull_requests:read",
    handle: (request) => paged(request, pullOf(request).reviewComments),
  },
  {
    pattern: "POST /repos/{owner}/{repo}/pulls/{pull_number}/comments/{comment_id}/replies",
    needs: "pull_requests:write",
    handle(request) {
      const parent = commentOf(request);
      if (parent.in_reply_to_id !== undefined) throw unprocessable("Replies to replies are not supported");
      const { body } = validated(commentSchema, request.body);
      return { status: 201, json: pullOf(request).reply(request.actor.user.login, parent, body) };
    },
  },
];
