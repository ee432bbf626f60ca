import { expect, test } from "@jest/globals";
import { launchesIn, overlap } from "../../../src/model/threads/launches.js";
import { programOf } from "../../support/project.js";

const WRAPPERS = Array.from({ length: 12 }, (_, n) => `void w${n + 1}() { w${n}(); }`).join(" ");

async function threadsOverlap(code: string) {
  const program = await programOf(`void work() {}\n${code}`);
  const launches = program.files.flatMap((file) => launchesIn(program, file));
  expect(launches.length).toBeGreaterThan(0);
  return launches.some((first) => launches.some((second) => overlap(first, second)));
}

test.each(
  Object.entries({
    "a detached thread under many wrappers": `void w0() { std::thread(work).detach(); } ${WRAPPERS} void f() { w12(); w12(); }`,
    "a wrapper that calls itself": "void w() { std::thread(work).detach(); w(); }",
    "a function between two starts that is only named like a join": `
      int join_words() { return 1; } void f() { std::thread a(work); join_words(); std::thread b(work); }`,
    "a pool of a derived class": `
      struct Pool : std::vector<std::thread> {}; void f(Pool& p) { for (;;) p.emplace_back(work); }`,
    "a policy with a comment in it": `
      void f() { auto a = std::async(/* not deferred */ std::launch::async, work), b = std::async(work); }`,
  }),
)("threads overlap with %s", async (_, code) => {
  expect(await threadsOverlap(code)).toBe(true);
});

test.each(
  Object.entries({
    "a join under many wrappers": `
      std::thread t; void w0() { t.join(); } ${WRAPPERS} void f() { for (;;) { t = std::thread(work); w12(); } }`,
    "a jthread that two functions hand back": `
      std::jthread a() { return std::jthread(work); } std::jthread b() { return a(); } void f() { b(); b(); }`,
    "unseen code that is named like a wait": "void f() { for (;;) { std::thread(work).detach(); vendor_wait_all(); } }",
  }),
)("threads take turns with %s", async (_, code) => {
  expect(await threadsOverlap(code)).toBe(false);
});
