import { expect, test } from "@jest/globals";
import { buildOfFiles, fuzzWith, targetsOf } from "../support/build-checks.js";

const CONFIGURATIONS = ["Debug|x64", "Release|Win32", "Release|x64"]
  .map((name) => `<ProjectConfiguration Include="${name}"/>`)
  .join("");

const project = (body: string, type = "Application") =>
  `<Project><ItemGroup>${CONFIGURATIONS}</ItemGroup><Import Project="$(VCTargetsPath)\\Microsoft.Cpp.props"/>` +
  `<PropertyGroup><ConfigurationType>${type}</ConfigurationType></PropertyGroup>${body}</Project>`;
const compiles = (path: string) => `<ItemGroup><ClCompile Include="${path}"/></ItemGroup>`;
const compiler = (settings: string, condition = "") =>
  `<ItemDefinitionGroup Condition="${condition}"><ClCompile>${settings}</ClCompile></ItemDefinitionGroup>`;
const defines = (list: string) => `<PreprocessorDefinitions>${list}</PreprocessorDefinitions>`;
const appOf = (body: string, sources = "a.cpp") => targetsOf(`//--- app.vcxproj\n${project(body)}`, sources).app;

test("items take wildcards, exclusions, backslashes and any case", () => {
  const app = appOf(
    `<ItemGroup>
      <ClCompile Include="$(Code)\\**\\*.CPP;MAIN.cpp" Exclude="src\\old\\*.cpp"/>
      <ClCompile Remove="src\\b.cpp"/>
      <ClCompile Include="debug.cpp">
        <ExcludedFromBuild Condition="'$(Configuration)'=='Release'">true</ExcludedFromBuild>
      </ClCompile>
      <ClCompile Include="never.cpp"><ExcludedFromBuild>True</ExcludedFromBuild></ClCompile>
      <ClInclude Include="$(ProjectDir)src\\a.h" Condition="'$(Platform)'=='x64'"/>
    </ItemGroup>
    <PropertyGroup><code>SRC</code></PropertyGroup>`,
    "src/a.cpp src/b.cpp src/deep/c.cpp src/old/d.cpp src/a.h main.cpp debug.cpp never.cpp",
  );
  expect(app).toMatchObject({
    isOpenEnded: false,
    sources: ["src/a.cpp", "src/deep/c.cpp", "main.cpp", "src/a.h (default)", "debug.cpp (optional)"],
  });
});

test.each([
  ["'$(Configuration)|$(Platform)'=='release|X64'", ["A (default)"]],
  ["'$(Configuration)'=='Debug' or !('$(Platform)'=='x64')", ["A (optional)"]],
  ["'$(Configuration)'=='Profile'", []],
  ["$(WithSound) == true", ["A (optional)"]],
  ["Exists('A.cpp') And true", ["A"]],
  ["Exists('C:\\sdk')", ["A (perhaps)"]],
  ["'$(VisualStudioVersion)' == '17.0'", ["A (perhaps)"]],
  ["$(Configuration.StartsWith('Rel'))", ["A (perhaps)"]],
])("the condition %s", (condition, expected) => {
  expect(appOf(compiles("a.cpp") + compiler(defines("A"), condition))?.defines).toEqual(expected);
});

test("Choose takes one arm", () => {
  const arms = `<When Condition="'$(Configuration)'=='Debug'">${compiler(defines("D"))}</When>
    <Otherwise>${compiler(defines("R"))}</Otherwise>`;
  expect(appOf(`${compiles("a.cpp")}<Choose>${arms}</Choose>`)?.defines).toEqual(["R (default)", "D (optional)"]);
});

test("a solution's projects import, refer and link to each other", () => {
  const entry = (name: string) => `Project("{0}") = "${name}", "${name}\\${name}.vcxproj", "{${name}}"`;
  const refers = (name: string) => `<ItemGroup><ProjectReference Include="..\\${name}\\${name}.vcxproj"/></ItemGroup>`;
  const targets = targetsOf(
    [
      "//--- all.sln",
      ...["App", "core", "dll"].map(entry),
      "{App}.Release|x64.Build.0 = Release|x64\n{core}.Release|x64.Build.0 = Release|x64",
      "//--- app/app.vcxproj",
      project(`<Import Project="..\\props\\common.props"/><Import Project="..\\shared\\s.vcxitems"/>${refers("core")}
        ${compiler(defines("APP;%(PreprocessorDefinitions)"))}<ItemDefinitionGroup><Link>
        <AdditionalDependencies>$(OutDir)Plug.lib;ws2_32.lib;%(AdditionalDependencies)</AdditionalDependencies>
        </Link></ItemDefinitionGroup>`),
      "//--- props/common.props",
      `<Project>${compiler(`${defines("LEVEL=2")}<LanguageStandard>stdcpp20</LanguageStandard>
        <AdditionalIncludeDirectories>$(SolutionDir)Shared;$(BOOST);.</AdditionalIncludeDirectories>`)}</Project>`,
      "//--- shared/s.vcxitems",
      `<Project>${compiles("$(MSBuildThisFileDirectory)s.cpp")}</Project>`,
      "//--- core/core.vcxproj",
      project(compiles("c.cpp") + refers("base"), "StaticLibrary"),
      "//--- base/base.vcxproj",
      project(compiles("b.cpp"), "StaticLibrary"),
      "//--- dll/dll.vcxproj",
      project(`${compiles("d.cpp")}<PropertyGroup><TargetName>plug</TargetName></PropertyGroup>`, "DynamicLibrary"),
    ].join("\n"),
    "shared/s.cpp core/c.cpp base/b.cpp dll/d.cpp",
  );
  expect(targets).toMatchObject({
    app: {
      isOpenEnded: false,
      sources: ["shared/s.cpp"],
      links: ["core", "dll", "ws2_32.lib", "base"],
      defines: ["APP", "LEVEL=2"],
      includeFolders: ["shared", "app"],
      standard: "c++20",
    },
    core: { kind: "static", presence: "always" },
    dll: { kind: "shared", hidesSymbols: true, presence: "optional" },
  });
});

test.each([
  compiles("$(Elsewhere)\\b.cpp"),
  compiles("@(Generated)"),
  '<Import Project="gone.props"/>',
  "<ItemDefinitionGroup><Link><AdditionalLibraryDirectories>lib</AdditionalLibraryDirectories></Link></ItemDefinitionGroup>",
  '<ItemGroup><ProjectReference Include="gone.vcxproj"/></ItemGroup>',
  `<Target Name="More">${compiles("a.cpp")}</Target>`,
])("%s leaves the target open-ended", (body) => expect(appOf(compiles("a.cpp") + body)?.isOpenEnded).toBe(true));

test.each([
  ["a doubling property", project(`<PropertyGroup><A>x</A>${"<A>$(A)$(A)</A>".repeat(60)}</PropertyGroup>`), "stopped"],
  ["deep nesting", project("<a>".repeat(200) + "</a>".repeat(200)), "stopped"],
  ["nesting past the stack", project("<a>".repeat(50_000)), "not well-formed"],
  ["an entity", `<!DOCTYPE p [<!ENTITY e "x">]>${project("&e;")}`, "not well-formed"],
])("%s is refused", (_, text, reason) => {
  expect(buildOfFiles({ "a.vcxproj": text }).unread).toMatchObject([{ reason: expect.stringContaining(reason) }]);
});

test("any text is read", () => {
  const pieces = "$( ) ( @( %( %2A __proto__ A a.cpp a.vcxproj * ** ? ; \\ .. ' == != ! and or Exists".split(" ");
  fuzzWith([...pieces, " "], (text) => ({
    "a.sln": `Project("") = "", "a.vcxproj", ""\n${text}`,
    "a.vcxproj": project(
      `<PropertyGroup><A>${text}</A></PropertyGroup><Import Project="$(A)"/>` +
        compiles(text) +
        compiler(defines(text), text),
    ),
    "a.cpp": "",
  }));
});
