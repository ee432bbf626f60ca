import { expect, test } from "@jest/globals";
import { reviewed, review } from "./harness.js";
import { cache, CONFIG, PATHS } from "./programs.js";

const building = (...more: string[]) => ({
  "CMakeLists.txt": `add_executable(app main.cpp paths.cpp ${more.join(" ")})`,
});
const UNBUILT = { ...PATHS, ...building() };
const BUG = { "cache.cpp": cache() };

test("a latent finding is a notice and a folded line, whatever the config says of its rule", async () => {
  const config = { [CONFIG]: "fail-on: warning\nrules:\n  init-order: error\n" };
  const { pull, check } = await reviewed({ ...UNBUILT, ...config }, BUG);
  expect(pull.reviews).toEqual([]);
  expect(check).toMatchObject({ conclusion: "neutral", output: { title: "1 note" } });
  expect(check.annotations).toMatchObject([{ path: "cache.cpp", annotation_level: "notice" }]);
  expect(check.output.summary).toMatch(/<details>[^]*1 note on code that does no harm[^]*no target builds this file/);
  expect(check.output.summary).not.toContain("### Findings");
});

test("a finding that was latent at the base is new once it is shown", async () => {
  const { check } = await reviewed({ ...UNBUILT, ...BUG }, building("cache.cpp"));
  expect(check).toMatchObject({ conclusion: "failure", output: { title: "1 error" } });
});

test("a finding that was shown at the base is not new once it is latent", async () => {
  const { check } = await reviewed({ ...PATHS, ...BUG, ...building("cache.cpp") }, building());
  expect(check.conclusion).toBe("success");
});

test("the comment on a finding that becomes latent says so, and does not call it fixed", async () => {
  const { pull } = await reviewed(UNBUILT, { ...BUG, ...building("cache.cpp") });
  pull.push(building());
  const check = await review(pull);
  expect(check.output.title).toBe("1 note");
  expect(pull.reviewComments).toHaveLength(1);
  expect(pull.reviewComments[0].body).toMatch(/no target builds this file\*\* · note/);
});
