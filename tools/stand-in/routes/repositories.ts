import { posix } from "node:path";
import { found, type Route } from "../http.js";
import { base64Of } from "./git-data.js";

const INLINE_CONTENT_BYTES = 1024 * 1024;
const COMPARED_FILES = 300;
const LEGACY_PERMISSION = { admin: "admin", maintain: "write", write: "write", triage: "read", read: "read" };

export const REPOSITORY_ROUTES: Route[] = [
  {
    pattern: "GET /repos/{owner}/{repo}",
    needs: "metadata:read",
    handle: ({ repository }) => ({ json: repository() }),
  },
  {
    pattern: "GET /repos/{owner}/{repo}/contents/{+path}",
    needs: "contents:read",
    handle({ repository, param, url, accept }) {
      const { git, defaultBranch } = repository();
      const commit = found(git.resolve(url.searchParams.get("ref") ?? defaultBranch));
      const { path, type, sha, size = 0 } = found(git.list(commit, "--", param("path"))[0]);
      if (type !== "blob") return { json: git.list(sha).map((entry) => ({ ...entry, name: entry.path })) };
      if (accept.includes("raw")) {
        return { bytes: git.blob(sha), headers: { "content-type": "application/vnd.github.raw; charset=utf-8" } };
      }
      const content = size > INLINE_CONTENT_BYTES ? { encoding: "none", content: "" } : base64Of(git.blob(sha));
      return { json: { type: "file", name: posix.basename(path), path, sha, size, ...content } };
    },
  },
  {
    pattern: "GET /repos/{owner}/{repo}/compare/{+basehead}",
    needs: "contents:read",
    handle({ repository, param, url }) {
      const { git } = repository();
      const [base, head] = param("basehead")
        .split("...")
        .map((name) => git.resolve(name));
      const mergeBase = found(git.mergeBase(found(base), found(head)));
      const status =
        base === head ? "identical" : mergeBase === base ? "ahead" : mergeBase === head ? "behind" : "diverged";
      // Only the first page lists files.
      const isFirstPage = Number(url.searchParams.get("page") ?? 1) === 1;
      const files = isFirstPage ? repository().diff(mergeBase, found(head)).slice(0, COMPARED_FILES) : [];
      const commit = { tree: { sha: git.resolve(mergeBase, "tree") } };
      return { json: { status, base_commit: { sha: base }, merge_base_commit: { sha: mergeBase, commit }, files } };
    },
  },
  {
    pattern: "GET /repos/{owner}/{repo}/collaborators/{username}/permission",
    needs: "metadata:read",
    handle({ github, repository, param }) {
      const role = repository().collaborators.get(param("username")) ?? "read";
      const user = github.accounts.user(param("username"));
      return { json: { permission: LEGACY_PERMISSION[role], role_name: role, user } };
    },
  },
];
