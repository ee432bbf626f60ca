import { expect, test } from "@jest/globals";
import { replay } from "../../tools/replay/replay.js";
import { cache, FIXED_CACHE, lazy, PATHS } from "../pull-request/run/programs.js";
import { commitIn, repositoryWith } from "../support/git.js";

test("a history is replayed as pull requests, each with the findings that it brought", async () => {
  const folder = repositoryWith({});
  for (const files of [PATHS, { "cache.cpp": cache() }, { "cache.cpp": FIXED_CACHE }, { "log.cpp": lazy() }]) {
    commitIn(folder, files);
  }
  expect(await replay({ folder, commits: 3, config: "", threads: 1 })).toMatchObject({
    figures: { "pull requests": 3, "check runs": 12, findings: 2, "inline comments": 2 },
    problems: [],
  });
  expect(await replay({ folder, commits: 1, config: "", plant: true, threads: 1 })).toMatchObject({
    figures: { findings: 2, "inline comments": 2 },
    problems: [],
  });
});
