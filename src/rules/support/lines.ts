import type { Location, SourceFile } from "../../model/files/source-file.js";
import { endOfLine } from "./editing.js";

/** From an offset to the end of its line, as for a directive. */
export function lineFrom(file: SourceFile, start: number): Location {
  return file.at({ start, end: start + file.text.slice(start, endOfLine(file, start)).trimEnd().length });
}
