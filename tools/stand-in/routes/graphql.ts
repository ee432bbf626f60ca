import { buildSchema, graphql } from "graphql";
import { z } from "zod";
import { mayDo } from "../accounts.js";
import { type ApiRequest, type Route, validated } from "../http.js";
import type { PullRequest } from "../pull-request.js";
import type { ReviewComment } from "../records.js";

// The part of GitHub's schema that concerns review threads and blobs.
const schema = buildSchema(`
  scalar BigInt
  type Query { viewer: Actor!, repository(owner: String!, name: String!): Repository }
  type Actor { login: String! }
  scalar GitObjectID
  interface GitObject { oid: GitObjectID! }
  type Blob implements GitObject { oid: GitObjectID!, text: String }
  type Repository { pullRequest(number: Int!): PullRequest, object(oid: GitObjectID): GitObject }
  type PullRequest { reviewThreads(first: Int, after: String): ThreadConnection! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type ThreadConnection { nodes: [Thread], pageInfo: PageInfo!, totalCount: Int! }
  type CommentConnection { nodes: [Comment], pageInfo: PageInfo!, totalCount: Int! }
  type Thread {
    id: ID!, isResolved: Boolean!, isOutdated: Boolean!, viewerCanResolve: Boolean!, viewerCanUnresolve: Boolean!
    comments(first: Int, after: String): CommentConnection!
  }
  type Comment { id: ID!, databaseId: Int, fullDatabaseId: BigInt, body: String!, viewerDidAuthor: Boolean! }
  input ResolveReviewThreadInput { threadId: ID! }
  input UnresolveReviewThreadInput { threadId: ID! }
  type ThreadPayload { thread: Thread, clientMutationId: String }
  type Mutation {
    resolveReviewThread(input: ResolveReviewThreadInput!): ThreadPayload
    unresolveReviewThread(input: UnresolveReviewThreadInput!): ThreadPayload
  }
`);

const requestSchema = z.object({ query: z.string(), variables: z.record(z.string(), z.unknown()).optional() });
const BLOB_TEXT_BYTES = 512_000;
const FORBIDDEN = "Resource not accessible by integration";

function connection<T>(items: readonly T[], render: (item: T) => object) {
  return ({ first, after }: { first?: number; after?: string | null }): object => {
    if (first === undefined || first > 100) throw new Error("`first` must be given, and be at most 100.");
    const start = Number(after ?? 0);
    const pageInfo = { hasNextPage: start + first < items.length, endCursor: String(start + first) };
    return { nodes: items.slice(start, start + first).map(render), pageInfo, totalCount: items.length };
  };
}

function threadOf({ actor }: ApiRequest, pull: PullRequest, first: ReviewComment): object {
  const isResolved = pull.resolvedThreads.has(first.id);
  const comments = pull.reviewComments.filter((comment) => (comment.in_reply_to_id ?? comment.id) === first.id);
  return {
    id: `T_${first.id}`,
    isResolved,
    isOutdated: first.line === null,
    viewerCanResolve: !isResolved && mayDo(actor, "contents:write"),
    viewerCanUnresolve: isResolved && mayDo(actor, "contents:write"),
    comments: connection(comments, ({ id, node_id, body, user }) => ({
      id: node_id,
      databaseId: id,
      fullDatabaseId: String(id),
      body,
      viewerDidAuthor: user === actor.user,
    })),
  };
}

function rootOf(request: ApiRequest): object {
  const { github, actor } = request;
  const setResolved =
    (resolved: boolean) =>
    ({ input }: { input: { threadId: string } }): object => {
      if (!mayDo(actor, "contents:write")) throw new Error(FORBIDDEN);
      for (const pull of [...github.repositories.values()].flatMap(({ pulls }) => pulls)) {
        const first = pull.reviewComments.find(({ id }) => `T_${id}` === input.threadId);
        if (!first) continue;
        pull.resolvedThreads[resolved ? "add" : "delete"](first.id);
        return { thread: threadOf(request, pull, first) };
      }
      throw new Error(`Could not resolve to a node with the global id of '${input.threadId}'`);
    };
  return {
    viewer: actor.user,
    repository: ({ owner, name }: { owner: string; name: string }) => ({
      object({ oid }: { oid: string }): object {
        const bytes = github.repositories.get(`${owner}/${name}`)?.git.blob(oid);
        const text = !bytes || bytes.includes(0) ? null : bytes.subarray(0, BLOB_TEXT_BYTES).toString();
        return { __typename: "Blob", oid, text };
      },
      pullRequest({ number }: { number: number }): object {
        const pull = github.repositories.get(`${owner}/${name}`)?.pull(number);
        if (!pull) throw new Error(`Could not resolve to a PullRequest with the number of ${number}.`);
        const firsts = pull.reviewComments.filter((comment) => comment.in_reply_to_id === undefined);
        return { reviewThreads: connection(firsts, (first) => threadOf(request, pull, first)) };
      },
    }),
    resolveReviewThread: setResolved(true),
    unresolveReviewThread: setResolved(false),
  };
}

export const GRAPHQL_ROUTES: Route[] = [
  {
    pattern: "POST /graphql",
    needs: "token",
    // Errors come with status 200.
    async handle(request) {
      const { query, variables } = validated(requestSchema, request.body);
      const result = await graphql({ schema, source: query, rootValue: rootOf(request), variableValues: variables });
      const errors = result.errors?.map(({ message }) => ({
        message,
        ...(message === FORBIDDEN && { type: "FORBIDDEN" }),
      }));
      return { json: { data: result.data, errors } };
    },
  },
];
