import type { Api, RepositoryName } from "./api.js";
import { unless } from "./api-errors.js";

export interface FileName extends RepositoryName {
  path: string;
}

export async function repositoryUrl(api: Api): Promise<string> {
  return (await api.request("GET /repos/{owner}/{repo}", {})).html_url;
}

/** A repository that the installation was not given looks like one that does not exist. */
export async function readFromDefaultBranch(
  api: Api,
  name: FileName,
): Promise<Uint8Array | "missing" | "too-large" | "not-a-file"> {
  const isElsewhere = name.owner !== api.repository.owner || name.repo !== api.repository.repo;
  const route = "GET /repos/{owner}/{repo}/contents/{path}";
  const file = await unless(isElsewhere ? [403, 404] : [404], api.request(route, name));
  if (file === undefined) return "missing";
  if (Array.isArray(file) || file.type !== "file") return "not-a-file";
  // Past 1 MB the content is left out, and the answer is still a success.
  return file.encoding === "none" ? "too-large" : Buffer.from(file.content, "base64");
}

/** A comment's `author_association` will not do: a member or a collaborator may have read access only. */
export async function hasWriteAccess(api: Api, username: string): Promise<boolean> {
  const route = "GET /repos/{owner}/{repo}/collaborators/{username}/permission";
  const access = await unless([403, 404], api.request(route, { username }));
  // The role `maintain` is reported as `write`, and `triage` as `read`.
  return access?.permission === "admin" || access?.permission === "write";
}

/** Whom a token writes as. An App's token, a workflow's included, may not ask REST, but GraphQL answers it. */
export async function loginOf(api: Api): Promise<string> {
  const user = await unless([403], api.request("GET /user", {}));
  if (user) return user.login;
  const { viewer } = await api.graphql<{ viewer: { login: string } }>("query { viewer { login } }", {});
  return viewer.login.replace(/(\[bot\])?$/, "[bot]");
}
