import { remembered } from "../../core/collections.js";
import { isKnown } from "../conditional-words.js";
import { folderOf } from "../file-tree.js";
import { filesLike, projectPath } from "../project-paths.js";
import type { BuildReading } from "../reading.js";
import type { BuildLine } from "../target.js";
import { parseProjectXml, type ProjectElement } from "./project-xml.js";

const lowerCase = (path: string): string => path.toLowerCase();

/** The repository as Windows sees it, where the case of a name means nothing. */
export class WindowsFiles {
  /** Of files and folders. */
  private readonly spellings = new Map<string, string>();
  private readonly documents = new Map<string, ProjectElement | undefined>();

  constructor(readonly reading: BuildReading) {
    for (const file of reading.files.paths) {
      for (let path = file; !this.spellings.has(lowerCase(path)); path = folderOf(path)) {
        this.spellings.set(lowerCase(path), path);
      }
    }
  }

  /** The file or folder that exists at a path written in `folder`. */
  find(folder: string, written: string): string | undefined {
    const path = isKnown(written) ? projectPath(folder, written) : undefined;
    return path === undefined || this.reading.files.isFile(path) ? path : this.spellings.get(lowerCase(path));
  }

  /** Nothing if the path is unknown or outside, or names one file that is missing. */
  matching(folder: string, written: string, at: BuildLine): string[] | undefined {
    const pattern = isKnown(written) && /[*?]/.test(written) ? projectPath(folder, written) : undefined;
    if (pattern !== undefined) return filesLike(pattern, this.reading, at, lowerCase);
    const path = this.find(folder, written);
    return path !== undefined && this.reading.files.isFile(path) ? [path] : undefined;
  }

  documentAt(path: string): ProjectElement | undefined {
    return remembered(this.documents, path, () => parseProjectXml(path, this.reading));
  }
}
