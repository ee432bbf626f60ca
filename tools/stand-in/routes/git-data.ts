import { gzipSync } from "node:zlib";
import { found, type Route } from "../http.js";

/** GitHub breaks base64 into lines. */
export function base64Of(bytes: Buffer): { encoding: string; content: string } {
  return { encoding: "base64", content: bytes.toString("base64").replace(/.{1,60}/g, "$&\n") };
}

export const GIT_DATA_ROUTES: Route[] = [
  {
    pattern: "GET /repos/{owner}/{repo}/git/trees/{tree_sha}",
    needs: "contents:read",
    handle({ github, repository, param, url }) {
      const { git } = repository();
      const sha = found(git.resolve(param("tree_sha"), "tree"));
      // Any value of `recursive` turns it on, even "false".
      const entries = url.searchParams.has("recursive") ? git.list(sha, "-r", "-t") : git.list(sha);
      const limit = github.limits.treeEntries;
      return { json: { sha, tree: entries.slice(0, limit), truncated: entries.length > limit } };
    },
  },
  {
    pattern: "GET /repos/{owner}/{repo}/git/matching-refs/{+ref}",
    needs: "contents:read",
    handle({ repository, param }) {
      const lines = repository().git.text("for-each-ref", "--format=%(objectname) %(refname)").trim().split("\n");
      const refs = lines.map((line) => ({ ref: line.slice(41), object: { type: "commit", sha: line.slice(0, 40) } }));
      return { json: refs.filter(({ ref }) => ref.startsWith(`refs/${param("ref")}`)) };
    },
  },
  {
    pattern: "GET /repos/{owner}/{repo}/git/blobs/{file_sha}",
    needs: "contents:read",
    handle({ repository, param, accept }) {
      const { git } = repository();
      const sha = found(git.resolve(param("file_sha"), "blob"));
      const bytes = git.blob(sha);
      if (accept.includes("raw")) return { bytes, headers: { "content-type": "text/plain; charset=utf-8" } };
      return { json: { sha, size: bytes.length, ...base64Of(bytes) } };
    },
  },
  {
    pattern: "GET /repos/{owner}/{repo}/tarball/{+ref}",
    needs: "contents:read",
    handle({ github, repository, param }) {
      const { git, fullName } = repository();
      const commit = found(git.resolve(param("ref")));
      return { status: 302, headers: { location: `${github.url}/_codeload/${fullName}/legacy.tar.gz/${commit}` } };
    },
  },
  {
    pattern: "GET /_codeload/{owner}/{repo}/legacy.tar.gz/{commit}",
    needs: "nothing",
    // `git archive`, so export-ignore drops files, and export-subst and eol change bytes.
    handle({ repository, param }) {
      const { git, owner, name } = repository();
      const commit = found(git.resolve(param("commit")));
      const tar = git.bytes(["archive", `--prefix=${owner}-${name}-${commit.slice(0, 7)}/`, commit]);
      return { bytes: gzipSync(tar, { level: 1 }), headers: { "content-type": "application/x-gzip" } };
    },
  },
];
