import { readdirSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { Api } from "../../src/github/api.js";
import { archivedFiles } from "../../src/github/archive.js";
import { BlobStore } from "../../src/github/blob-store.js";
import { CommitSnapshot } from "../../src/github/remote-snapshot.js";
import { Trees } from "../../src/github/tree.js";
import { DEFAULT_LIMITS } from "../../src/pull-request/run/review-limits.js";
import { bytesOf } from "../../src/snapshot/snapshot.js";
import { asApp } from "../../tools/stand-in/client.js";
import { folderWith } from "../support/folder.js";
import { github, requestsTo, useStandIn } from "../support/stand-in.js";

useStandIn();

const sources = (count, folder = "src", salt = "") =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${folder}/f${n}.cpp`, `int ${folder}${n}${salt};\n`]));

function repositoryWith(files, overrides = {}) {
  const repository = github.createRepository("acme/app", files);
  const limits = { ...DEFAULT_LIMITS, retryDelayMs: 1, ...overrides };
  const api = new Api(asApp(repository).octokit, { owner: "acme", repo: "app" }, limits);
  const folder = folderWith();
  const store = new BlobStore(folder);
  async function read() {
    const commit = repository.tipOf("main");
    const snapshot = new CommitSnapshot(api, store, limits, commit, await new Trees(api, limits.files).at(commit));
    const { blobs, skipped } = await snapshot.open(snapshot.paths);
    const contents = Object.fromEntries(
      blobs.map((blob) => [blob.path, Buffer.from(bytesOf(blob)).toString("latin1")]),
    );
    return { contents, blobs, skipped: [...snapshot.skipped, ...skipped] };
  }
  return { repository, api, folder, read };
}

const fetches = () => ({
  archives: requestsTo(/tarball/).length,
  batches: requestsTo(/graphql/).length,
  singles: requestsTo(/blobs/).length,
});

describe("the cost of reading", () => {
  test("is one archive at first, then only the new blobs", async () => {
    const { repository, read } = repositoryWith(sources(200));
    expect((await read()).contents).toEqual(sources(200));
    expect(fetches()).toEqual({ archives: 1, batches: 0, singles: 0 });

    repository.commit("main", sources(3, "src", "b"));
    await read();
    expect(fetches()).toEqual({ archives: 1, batches: 0, singles: 3 });

    repository.commit("main", sources(40, "src", "c"));
    expect((await read()).contents).toEqual({ ...sources(200), ...sources(40, "src", "c") });
    expect(fetches()).toEqual({ archives: 1, batches: 1, singles: 3 });
  });

  test("stays low when the archive omits and alters files", async () => {
    const files = {
      ".gitattributes": "tests/** export-ignore\nsrc/** text eol=crlf\nversion.h export-subst\n",
      "version.h": "// $Format:%H$\n",
      ...sources(30),
      ...sources(120, "tests"),
    };
    const { read } = repositoryWith({ ...files, "tests/legacy.cpp": Buffer.from("// caf\xe9\n", "latin1") });
    expect((await read()).contents).toEqual({ ...files, "tests/legacy.cpp": "// caf\xe9\n" });
    expect(fetches()).toEqual({ archives: 1, batches: 2, singles: 1 });
  });

  test("falls back on the archive when GraphQL fails", async () => {
    const { repository, read } = repositoryWith(sources(100));
    await read();
    repository.commit("main", sources(30, "more"));
    github.faults.fail(/graphql/, { status: 403 });
    expect((await read()).contents).toMatchObject(sources(30, "more"));
    expect(fetches()).toEqual({ archives: 2, batches: 1, singles: 0 });
  });
});

test("a truncated tree is walked by folder", async () => {
  github.limits.treeEntries = 12;
  const files = { ...sources(10, "a"), ...sources(10, "b/c"), ...sources(10, "b/d"), "top.cpp": "int top;\n" };
  expect((await repositoryWith(files).read()).contents).toEqual(files);
});

test("long, odd and duplicate files come out of the archive", async () => {
  const files = {
    ...sources(20),
    [`${"deep/".repeat(40)}é "x".cpp`]: "int a;\n",
    "copy.cpp": "int a;\n",
    "empty.h": "",
  };
  expect((await repositoryWith(files).read()).contents).toEqual(files);
  expect(fetches().singles).toBe(0);
});

test("symbolic links, submodules and huge files are said, and not fetched", async () => {
  const files = {
    "a.h": { symlink: "b.h" },
    doc: { symlink: "x" },
    lib: { submodule: "1".repeat(40) },
    "b.h": "x".repeat(2 ** 20 + 1),
  };
  expect((await repositoryWith(files, { fileBytes: 2 ** 20 }).read()).skipped).toEqual([
    { path: "a.h", reason: "a symbolic link" },
    { path: "lib", reason: "a submodule" },
    { path: "b.h", reason: "larger than 1 MiB" },
  ]);
  expect(fetches()).toEqual({ archives: 0, batches: 0, singles: 0 });
});

test("a damaged blob in the store is fetched again", async () => {
  const { read } = repositoryWith({ "a.cpp": "int a;\n" });
  writeFileSync((await read()).blobs[0].content.file, "int damaged;\n");
  expect((await read()).contents).toEqual({ "a.cpp": "int a;\n" });
});

describe("a download", () => {
  test.each(["cut", "drop", "hang"])("survives a %s", async (fault) => {
    const { read } = repositoryWith(sources(300), { timeoutMs: fault === "hang" ? 3000 : 30_000 });
    github.faults.fail(/_codeload/, fault);
    expect((await read()).contents).toEqual(sources(300));
    expect(fetches()).toEqual({ archives: 2, batches: 0, singles: 0 });
  });

  test("that is always cut fails, and never passes for an empty repository", async () => {
    const { read } = repositoryWith(sources(300));
    github.faults.fail(/_codeload/, "cut", Infinity);
    await expect(read()).rejects.toThrow("broke off");
  });

  test("that goes silent is given up", async () => {
    const api = { options: { timeoutMs: 20 }, download: async () => new ReadableStream() };
    await expect(archivedFiles(api, "abc", () => true, Infinity).next()).rejects.toThrow("nothing came");
  });

  test("stops when it unpacks past the limit, whatever the tree said", async () => {
    const { api, repository } = repositoryWith({ "zeros.bin": Buffer.alloc(8 * 2 ** 20) });
    const files = archivedFiles(api, repository.tipOf("main"), () => false, 2 ** 20);
    await expect(files.next()).rejects.toMatchObject({ name: "LimitError" });
  });
});

test.each([
  [{ files: 19 }, "more than 19 files"],
  [{ sourceBytes: 100 }, "of C++ and build files"],
  [{ archiveBytes: 100 }, "archive unpacks to more than"],
])("past the limit %j nothing is downloaded", async (limits, message) => {
  const { read, folder } = repositoryWith(sources(20), limits);
  await expect(read()).rejects.toMatchObject({ name: "LimitError", message: expect.stringContaining(message) });
  expect(readdirSync(folder)).toEqual([]);
  expect(fetches().archives).toBe(0);
});
