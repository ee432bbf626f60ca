const SOURCE = /\.(cpp|cc|cxx|c\+\+|cp|cppm|ixx|cu|ino)$/i;
const HEADER = /\.(h|hh|hpp|hxx|h\+\+|cuh|inl|ipp|tpp|tcc|txx)$/i;
const OTHER_LANGUAGE = /\.(c|m|mm|y|yy|ypp|(cpp|cc|cxx|h|hh|hpp)\.(in|cmake|tmpl|template))$/i;

/** `foreign` is C, Objective-C and what a build turns into C++: read for the names that it may define, never judged. */
export type FileKind = "source" | "header" | "foreign";

/** What the extension says. A file of no kind is still read when something includes it. */
export function kindOfPath(path: string): FileKind | undefined {
  if (SOURCE.test(path)) return "source";
  if (HEADER.test(path)) return "header";
  return OTHER_LANGUAGE.test(path) ? "foreign" : undefined;
}

/** Build files name the language standard, and define macros on the command line. */
export function isBuildFile(path: string): boolean {
  return /(^|\/)(CMakeLists\.txt|meson\.build|\.bazelrc|BUILD(\.bazel)?|(GNU)?[Mm]akefile(\.am)?|configure\.ac)$|\.(cmake|bzl|mk|pr[oi]|vcxproj|props)$/.test(
    path,
  );
}
