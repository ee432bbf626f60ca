import type { SourceFile } from "../../model/files/source-file.js";
import type { Span } from "../../frontend/syntax/token.js";
import { code } from "./wording.js";

const LONGEST_QUOTE = 60;

/** Source text for a message: on one line, and cut if it is long. */
export function quoted(file: SourceFile, span: Span): string {
  const text = file.textOf(span).replace(/\s+/g, " ").replaceAll("`", "'");
  return code(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text);
}
