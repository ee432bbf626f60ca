import type { Api } from "./api.js";
import { unless } from "./api-errors.js";

interface Thread {
  id: string;
  isResolved: boolean;
  viewerCanResolve: boolean;
  viewerCanUnresolve: boolean;
  comments: { nodes: { fullDatabaseId: string }[] };
}

interface ThreadPage {
  repository: {
    pullRequest: { reviewThreads: { nodes: Thread[]; pageInfo: { hasNextPage: boolean; endCursor: string } } };
  };
}

// Comment ids have outgrown `databaseId`, which has 32 bits.
const THREADS = `query ($owner: String!, $repo: String!, $number: Int!, $after: String) {
  repository(owner: $owner, name: $repo) {
    pullRequest(number: $number) {
      reviewThreads(first: 100, after: $after) {
        nodes { id isResolved viewerCanResolve viewerCanUnresolve comments(first: 1) { nodes { fullDatabaseId } } }
        pageInfo { hasNextPage endCursor }
      }
    }
  }
}`;

const REFUSALS = [403, 404, 422];

async function listThreads(api: Api, number: number): Promise<Thread[]> {
  const threads: Thread[] = [];
  for (let after: string | null = null; ;) {
    const page: ThreadPage = await api.graphql(THREADS, { ...api.repository, number, after });
    const { nodes, pageInfo } = page.repository.pullRequest.reviewThreads;
    threads.push(...nodes);
    if (!pageInfo.hasNextPage) return threads;
    after = pageInfo.endCursor;
  }
}

/**
 * Resolves or reopens threads, each named by its first comment. Only GraphQL can, and only with `contents: write`,
 * which the App does not ask for. Where that was not granted, nothing happens.
 */
export async function setResolved(api: Api, number: number, wanted: ReadonlyMap<number, boolean>): Promise<void> {
  if (wanted.size === 0) return;
  for (const thread of (await unless(REFUSALS, listThreads(api, number))) ?? []) {
    const resolve = wanted.get(Number(thread.comments.nodes[0]?.fullDatabaseId));
    if (resolve === undefined || resolve === thread.isResolved) continue;
    if (!(resolve ? thread.viewerCanResolve : thread.viewerCanUnresolve)) continue;
    const name = resolve ? "resolveReviewThread" : "unresolveReviewThread";
    const mutation = `mutation ($id: ID!) { ${name}(input: { threadId: $id }) { thread { id } } }`;
    if (!(await unless(REFUSALS, api.graphql(mutation, { id: thread.id })))) return;
  }
}
