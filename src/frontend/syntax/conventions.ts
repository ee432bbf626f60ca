/**
 * Every judgement of the frontend that rests on spelling. They apply to names whose meaning we cannot see: a macro with
 * a visible definition has been expanded by then, and a type that the file declares is never taken for a macro.
 */

/** By convention only macros are written in capitals. */
export const looksLikeMacro = (name: string): boolean => /^_*[A-Z][A-Z0-9_]+$/.test(name);

/** Short names in capitals, such as `DB` and `OK`, are often types and enumerators. With an underscore they seldom are. */
export const isSurelyMacro = (name: string): boolean => looksLikeMacro(name) && name.includes("_");

/** Types start with a capital far more often than variables do, which tells `struct API Point;` from `struct POINT p;`. */
export const looksLikeClass = (name: string): boolean => /^[A-Z]/.test(name);

/** Macros seldom start with a small letter, so in `DWORD count GUARDED` the middle word is what is declared. */
export const looksLikeVariable = (name: string): boolean => /^[a-z]/.test(name);

/** C and POSIX end the names of types in `_t`, so `(off_t) -1` is a cast where `(offset) - 1` is a difference. */
export const looksLikeTypedef = (name: string): boolean => name.endsWith("_t");

/** Only a macro can stand beside a string literal. Those of `<cinttypes>`, such as `PRIu64`, are in mixed case. */
export const looksLikeStringMacro = (name: string): boolean =>
  looksLikeMacro(name) || /(^|_)(PRI|SCN)[a-zX]/.test(name);

/** Microsoft's annotations, such as `_In_opt_`. Names of this form are reserved, so no program declares one. */
export const isSalAnnotation = (name: string): boolean =>
  name[0] === "_" && /^_(In|Out|Inout|Outptr|Ret|Check_return|Success|Printf_format)(_\w+)?_$/.test(name);

/** A vendored test framework's macros expand to pages of plumbing, so they are read as if it were installed. */
export const isTestFrameworkHeader = (path: string): boolean =>
  /(^|\/)(gtest|gmock)[^/]*\.h$|(^|\/)(catch|catch_amalgamated|doctest)\.(h|hpp)$/.test(path);
