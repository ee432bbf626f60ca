import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The regular files under a folder, by their paths with `/`, without git's own. */
export function filesUnder(folder: string, prefix = ""): Record<string, Buffer> {
  const files: Record<string, Buffer> = {};
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.name === ".git") continue;
    if (entry.isDirectory()) Object.assign(files, filesUnder(join(folder, entry.name), `${prefix}${entry.name}/`));
    else if (entry.isFile()) files[prefix + entry.name] = readFileSync(join(folder, entry.name));
  }
  return files;
}
