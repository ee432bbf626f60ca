import type { Layout } from "../../frontend/facts/code.js";
import type { SourceFile } from "../../model/files/source-file.js";
import { hasDirectives } from "./editing.js";

const SPECIFIERS = /\b(extern|static|inline|thread_local|constinit)\b\s*/g;

/** Whether a declaration is the simple `specifiers type name initializer;`, written out in full. */
export function isPlain(file: SourceFile, layout: Layout): boolean {
  const endsInName = layout.declaratorSpan.end === layout.nameSpan.end;
  return (
    endsInName &&
    !layout.inMacro &&
    !layout.sharesDeclaration &&
    !hasDirectives(file, layout) &&
    !file.textOf(layout.typeSpan).includes("{")
  );
}

/** The type of a plain declaration as it is written, with `const`, `*` and `&`. */
export function typeTextOf(file: SourceFile, { start, nameSpan }: Layout): string {
  return file.text.slice(start, nameSpan.start).replace(SPECIFIERS, "").replace(/\s+/g, " ").trim();
}
