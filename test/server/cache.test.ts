import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "@jest/globals";
import { InstallationCache } from "../../src/server/cache.js";
import { folderWith } from "../support/folder.js";
import { gate } from "./jobs.js";

const MEGABYTE = 2 ** 20;

async function fill(cache, ...installations) {
  for (const installation of installations) {
    await cache.use(installation, async ({ blobDir, factsDir }) => {
      for (const folder of [blobDir, factsDir]) writeFileSync(join(folder, "entry"), Buffer.alloc(MEGABYTE / 2, 1));
    });
    await sleep(5);
  }
}

test("over the cap the least recently used go, also after a restart", async () => {
  const root = folderWith();
  await fill(await InstallationCache.open(root), 1, 2, 3, 1);
  const bytes = await (await InstallationCache.open(root)).trim(2.5 * MEGABYTE, 0);
  expect(readdirSync(root)).toEqual(["1", "3"]);
  expect(Math.round(bytes / MEGABYTE)).toBe(2);
});

test("a cache that has not been used for long goes, however small", async () => {
  const root = folderWith();
  const cache = await InstallationCache.open(root);
  await fill(cache, 1);
  const since = Date.now();
  await fill(cache, 2);
  await cache.trim(Infinity, since);
  expect(readdirSync(root)).toEqual(["2"]);
});

test("clearing waits for a running job, and the next job starts afresh", async () => {
  const root = folderWith();
  const cache = await InstallationCache.open(root);
  await fill(cache, 1);
  const hasEntry = async ({ blobDir }) => existsSync(join(blobDir, "entry"));
  const job = gate();
  const running = cache.use(1, (folders) => job.opened.then(() => hasEntry(folders)));
  const cleared = cache.clear(1);
  const next = cache.use(1, hasEntry);
  setTimeout(job.open, 50);
  expect(await Promise.all([running, cleared, next])).toEqual([true, true, false]);
});
