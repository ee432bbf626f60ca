import { execFileSync } from "node:child_process";

/** `null` deletes the file. */
export type FileChange = string | Uint8Array | null | { symlink: string } | { submodule: string };
export type FileChanges = Record<string, FileChange>;

export interface TreeEntry {
  path: string;
  mode: string;
  type: string;
  sha: string;
  size?: number;
}

const ENVIRONMENT = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };

const dataOf = (content: string | Uint8Array): Buffer[] => {
  const bytes = Buffer.from(content);
  return [Buffer.from(`data ${bytes.length}\n`), bytes, Buffer.from("\n")];
};

function importCommand(path: string, change: FileChange): Buffer[] {
  const quoted = `"${path.replace(/["\\]/g, "\\$&").replace(/\n/g, "\\n")}"`;
  if (change === null) return [Buffer.from(`D ${quoted}\n`)];
  if (typeof change === "object" && "submodule" in change) {
    return [Buffer.from(`M 160000 ${change.submodule} ${quoted}\n`)];
  }
  if (typeof change === "object" && "symlink" in change) {
    return [Buffer.from(`M 120000 inline ${quoted}\n`), ...dataOf(change.symlink)];
  }
  return [Buffer.from(`M 100644 inline ${quoted}\n`), ...dataOf(change)];
}

/** A bare repository, driven through git's plumbing. */
export class Git {
  #commits = 0;
  /** What a full id resolves to never changes, and starting git is most of the time that an answer takes. */
  readonly #resolved = new Map<string, string>();

  constructor(readonly folder: string) {
    execFileSync("git", ["init", "--quiet", "--bare", "--template=", folder], { env: ENVIRONMENT });
  }

  bytes(args: string[], input?: Uint8Array): Buffer {
    const options = { input, env: ENVIRONMENT, maxBuffer: 2 ** 31, stdio: "pipe" } as const;
    return execFileSync("git", ["--git-dir", this.folder, "--literal-pathspecs", ...args], options);
  }

  text(...args: string[]): string {
    return this.bytes(args).toString();
  }

  /** The object's id, if there is one of that type at or under the name. */
  resolve(name: string, type: "commit" | "tree" | "blob" = "commit"): string | undefined {
    const query = `${name}^{${type}}`;
    const id = this.#resolved.get(query) ?? this.#answer("rev-parse", "--verify", "--quiet", "--end-of-options", query);
    if (id && /^[\da-f]{40}$/.test(name)) this.#resolved.set(query, id);
    return id;
  }

  mergeBase(one: string, other: string): string | undefined {
    return this.#answer("merge-base", one, other);
  }

  commit(branch: string, parents: readonly string[], changes: FileChanges, message: string): string {
    const committer = `Stand-in <stand-in@example.invalid> ${1_700_000_000 + this.#commits++} +0000`;
    const script = [
      Buffer.from(`commit refs/heads/${branch}\nmark :1\ncommitter ${committer}\n`),
      ...dataOf(message),
      ...parents.map((parent, index) => Buffer.from(`${index === 0 ? "from" : "merge"} ${parent}\n`)),
      ...Object.entries(changes).flatMap(([path, change]) => importCommand(path, change)),
      Buffer.from("\nget-mark :1\n"),
    ];
    return this.bytes(["fast-import", "--quiet", "--force"], Buffer.concat(script)).toString().trim();
  }

  list(tree: string, ...options: string[]): TreeEntry[] {
    const lines = this.text("ls-tree", "-z", "--long", tree, ...options).split("\0");
    return lines.slice(0, -1).map((line) => {
      const tab = line.indexOf("\t");
      const [mode = "", type = "", sha = "", size] = line.slice(0, tab).split(/ +/);
      return { path: line.slice(tab + 1), mode, type, sha, ...(type === "blob" && { size: Number(size) }) };
    });
  }

  blob(sha: string): Buffer {
    return this.bytes(["cat-file", "blob", sha]);
  }

  /** Git says "there is none" with exit status 1. */
  #answer(...args: string[]): string | undefined {
    try {
      return this.text(...args).trim();
    } catch (error) {
      if ((error as { status?: number }).status === 1) return undefined;
      throw error;
    }
  }
}
