import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { remembered } from "../core/collections.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const EXTENSION = extname(import.meta.url);

const CODE = {
  facts: /^(frontend|build.ownership|analysis.(task|codec))/,
  reports: /^(core|build|frontend|model|rules|analysis)/,
};

const versions = new Map<string, string>();

/** A hash of the code that makes one kind of result, so that no release can read what another one cached. */
export function versionOf(result: keyof typeof CODE): string {
  return remembered(versions, result, () => {
    const hash = createHash("sha1");
    const paths = readdirSync(ROOT, { recursive: true, encoding: "utf8" }).filter(
      (path) => CODE[result].test(path) && path.endsWith(EXTENSION),
    );
    for (const path of paths.sort()) hash.update(readFileSync(join(ROOT, path)));
    return hash.digest("hex").slice(0, 12);
  });
}
