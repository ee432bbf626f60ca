import { parseStandard, type Standard, STANDARDS } from "../../core/standard.js";

const YEAR = String.raw`(\d[\dxyzabc]|latest)\b`;

const SPELLINGS = [
  String.raw`CXX_STANDARD\s+"?`, // CMake
  String.raw`cxx_std_`,
  String.raw`std[=:]\s*(?:c|gnu)\+\+`, // flags in any file, and Meson's cpp_std
  String.raw`cpp_std['"]\s*:\s*['"](?:c|gnu)\+\+`,
  String.raw`CONFIG\s*[+*]?=.*\bc\+\+`, // qmake
  String.raw`<LanguageStandard>stdcpp`, // MSBuild
  String.raw`AX_CXX_COMPILE_STDCXX(?:_|\(\[?)`, // Autoconf
].map((prefix) => new RegExp(prefix + YEAR, "g"));

function standardsIn(text: string): Standard[] {
  const code = text.replace(/(^|\s)#.*$/gm, "");
  return SPELLINGS.flatMap((spelling) =>
    [...code.matchAll(spelling)].flatMap(([, year = ""]) => parseStandard(year === "latest" ? "23" : year) ?? []),
  );
}

/**
 * The standard that the build files nearest the root name. Of several it is the oldest, since a rewrite has to
 * compile under all of them.
 */
export function standardOfBuild(buildFiles: readonly { path: string; text: () => string }[]): Standard | undefined {
  const depthOf = (path: string): number => path.split("/").length;
  const depths = [...new Set(buildFiles.map(({ path }) => depthOf(path)))].sort((a, b) => a - b);
  for (const depth of depths) {
    const named = buildFiles.filter(({ path }) => depthOf(path) === depth).flatMap(({ text }) => standardsIn(text()));
    const oldest = STANDARDS.find((standard) => named.includes(standard));
    if (oldest) return oldest;
  }
  return undefined;
}
