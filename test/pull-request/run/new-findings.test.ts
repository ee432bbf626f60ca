import { expect, test } from "@jest/globals";
import { github, requestsTo } from "../../support/stand-in.js";
import { openPull, review, reviewed } from "./harness.js";
import { cache, CONFIG, COUNTER, lazy, PATHS, UNDEFINED_COUNTER } from "./programs.js";

test.each([false, true])("a bug gets one review with its evidence, and a failed check (fork: %s)", async (fork) => {
  const { pull, check } = await reviewed(PATHS, { "cache.cpp": cache() }, { fork });
  expect(pull.reviews).toMatchObject([{ state: "COMMENTED", commit_id: pull.head }]);
  expect(pull.reviewComments).toMatchObject([{ path: "cache.cpp", line: 2, side: "RIGHT" }]);
  const [{ body }] = pull.reviewComments;
  expect(body).toMatch(/\*\*.*`cacheDir`.*`root`.*\*\* · error · `init-order`/);
  expect(body).toContain(`[\`paths.cpp:3\`](${pull.repository.htmlUrl}/blob/${pull.head}/paths.cpp#L3)`);
  expect(body).toContain("NOLINT(staticwise-init-order)");
  expect(check).toMatchObject({
    name: "Staticwise",
    status: "completed",
    conclusion: "failure",
    output: { title: "1 error" },
  });
  expect(check.output.summary).toContain("| `init-order` | error | 1 |");
  expect(check.annotations).toMatchObject([{ path: "cache.cpp", start_line: 2, annotation_level: "failure" }]);
});

test("a clean change gets a green check, no comment, and no analysis of its base", async () => {
  const { pull, check } = await reviewed(PATHS, { "main.cpp": "int main() { return 1; }\n" });
  expect(check).toMatchObject({ conclusion: "success", output: { title: "No new findings" } });
  expect(pull.reviews).toEqual([]);
  expect(requestsTo(/blobs/)).toHaveLength(3);
});

test.each([
  ["in a repository that has some", { ...PATHS, "cache.cpp": cache() }, { "README.md": "Hello\n" }],
  ["in a repository that has none", { "app.rb": "1\n" }, { "app.rb": "2\n" }],
])("a change with no C++, %s, gets a green check and costs no download", async (_, base, changes) => {
  const { pull, check } = await reviewed(base, changes);
  expect(check).toMatchObject({ conclusion: "success", output: { title: "No C++ changed" } });
  expect([...pull.reviews, ...requestsTo(/blobs|tarball/)]).toEqual([]);
});

test.each([
  ["", "neutral", "failure"],
  ["fail-on: warning", "failure", "failure"],
  ["fail-on: never", "neutral", "neutral"],
])("with the config %j a warning is %s and an error %s", async (config, forWarning, forError) => {
  const repository = github.createRepository("acme/app", { ...PATHS, [CONFIG]: config });
  expect((await review(repository.openPull({ "log.cpp": lazy() }))).conclusion).toBe(forWarning);
  expect((await review(repository.openPull({ "cache.cpp": cache() }))).conclusion).toBe(forError);
});

test("an old finding is not reported when its line is touched, or its file moved", async () => {
  const base = { ...PATHS, "cache.cpp": cache(), "log.cpp": lazy() };
  const changes = {
    "cache.cpp": `\n\n${cache().replace("/cache", "/tmp")}`,
    "log.cpp": null,
    "src/logging.cpp": lazy(),
  };
  const { pull, check } = await reviewed(base, changes);
  expect(check.conclusion).toBe("success");
  expect(pull.reviews).toEqual([]);
});

test("the comparison is with the merge base, not the tip of the base branch", async () => {
  const pull = openPull({ ...PATHS, "cache.cpp": cache() }, { "other.cpp": "int other();\n" });
  pull.repository.commit("main", { "cache.cpp": null });
  expect((await review(pull)).conclusion).toBe("success");
});

test("a new namesake is reported in the new file, though an old one is renamed past it", async () => {
  const hidden = (filler) => `namespace {\n${lazy()}}\n${filler.repeat(30)}`;
  const changes = {
    "m.cpp": null,
    "z.cpp": `${hidden("// old\n")}// more\n`,
    "a.cpp": hidden("// quite another file\n"),
  };
  const { pull } = await reviewed({ "m.cpp": hidden("// old\n") }, changes);
  expect(pull.reviewComments.map(({ path }) => path)).toEqual(["a.cpp"]);
});

test("a constant made dynamic is commented where it changed, and annotated where it breaks", async () => {
  const base = {
    "limit.cpp": "int compute();\nextern const int limit;\nconst int limit = 4;\n",
    "compute.cpp": "#include <cstdlib>\nint compute() { return std::rand(); }\n",
    "user.cpp": "extern const int limit;\nint twice = limit * 2;\nint main() { return twice; }\n",
  };
  const { pull, check } = await reviewed(base, { "limit.cpp": base["limit.cpp"].replace("= 4", "= compute()") });
  expect(pull.reviewComments).toMatchObject([{ path: "limit.cpp", line: 3 }]);
  expect(check.annotations).toMatchObject([{ path: "user.cpp", start_line: 2 }]);
  expect(check.output.summary).toContain("`user.cpp:2`");
});

test("a deleted definition reaches the review's body, the annotations and the summary", async () => {
  const { pull, check } = await reviewed(COUNTER, UNDEFINED_COUNTER);
  expect(pull.reviewComments).toEqual([]);
  expect(pull.reviews[0].body).toMatch(/^- \[`counter.h:3`\].*`undefined-static-member`$/m);
  expect(check).toMatchObject({ conclusion: "failure", annotations: [{ path: "counter.h", start_line: 3 }] });
  expect(check.output.summary).toContain("`counter.h:3`");
  expect(check.output.text).toContain("```diff");
});

test("a new base makes other findings new", async () => {
  const repository = github.createRepository("acme/app", PATHS);
  repository.commit("feature", { "cache.cpp": cache() }, { from: "main" });
  const pull = repository.openPull({ "other.cpp": "int other();\n" }, { base: "feature" });
  expect((await review(pull)).conclusion).toBe("success");
  pull.base = "main";
  expect((await review(pull)).conclusion).toBe("failure");
});
