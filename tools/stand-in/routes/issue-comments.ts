import { z } from "zod";
import { type ApiRequest, found, paged, type Route, validated } from "../http.js";
import type { IssueComment } from "../records.js";
import { pullOf } from "./pulls.js";

export const bodySchema = z.string().max(65_536);
export const commentSchema = z.strictObject({ body: bodySchema.min(1) });

function commentOf({ repository, param }: ApiRequest): IssueComment {
  const comments = repository().pulls.flatMap((pull) => pull.issueComments);
  return found(comments.find(({ id }) => String(id) === param("comment_id")));
}

export const ISSUE_COMMENT_ROUTES: Route[] = [
  {
    pattern: "GET /repos/{owner}/{repo}/issues/comments/{comment_id}",
    needs: "pull_requests:read",
    handle: (request) => ({ json: commentOf(request) }),
  },
  {
    pattern: "PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}",
    needs: "pull_requests:write",
    handle: (request) => ({ json: Object.assign(commentOf(request), validated(commentSchema, request.body)) }),
  },
  {
    pattern: "GET /repos/{owner}/{repo}/issues/{issue_number}/comments",
    needs: "pull_requests:read",
    handle: (request) => paged(request, pullOf(request, "issue_number").issueComments),
  },
  {
    pattern: "POST /repos/{owner}/{repo}/issues/{issue_number}/comments",
    needs: "pull_requests:write",
    handle(request) {
      const { body } = validated(commentSchema, request.body);
      return { status: 201, json: pullOf(request, "issue_number").comment(request.actor.user.login, body) };
    },
  },
];
