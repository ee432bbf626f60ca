import { kindOfPath } from "../../src/core/paths.js";
import type { FileChanges } from "../stand-in/git.js";
import type { PullRequest } from "../stand-in/pull-request.js";

const MOST_FILES = 3;

// The same in every file, which makes them namesakes.
const RACY_ACCESSOR = `
static int* planted() {
  static int* value = nullptr;
  if (!value) value = new int(0);
  return value;
}
static void usePlanted() { std::thread first(planted), second(planted); }
`;

/** Appends a finding to the first few source files that the pull request changes. */
export function plantedBugs(pull: PullRequest): FileChanges {
  const sources = pull
    .filesAt(pull.head)
    .filter(({ filename, status }) => status !== "removed" && kindOfPath(filename) === "source");
  const withBug = (sha: string): Buffer => Buffer.concat([pull.repository.git.blob(sha), Buffer.from(RACY_ACCESSOR)]);
  return Object.fromEntries(sources.slice(0, MOST_FILES).map(({ filename, sha }) => [filename, withBug(sha)]));
}
