import { buildOfFiles, listed, targetsOf } from "../support/script-build.js";

const OPTIONS = `option('extra', type: 'boolean', value: false)
option('zip', type: 'feature', value: 'disabled')
option('mode', type: 'combo', choices: ['fast', 'safe'])`;

const filesOf = (text: string, others: Record<string, string> = {}) => ({
  "meson.build": `project('shop', 'cpp', default_options: ['cpp_std=c++14'])\n${text}`,
  "meson_options.txt": OPTIONS,
  "a.cpp": "",
  "b.cpp": "",
  ...others,
});

const definesAfter = (text: string, options?: Record<string, string>) =>
  listed(targetsOf(filesOf(`d = []\n${text}\nexecutable('x', 'a.cpp', cpp_args: d)`), options).get("x")!.defines);

test("each function gives its kind of target", () => {
  const files = filesOf(`library('l', 'a.cpp', install: true, gnu_symbol_visibility: 'hidden')
both_libraries('b', 'a.cpp')
shared_module('m', 'a.cpp', override_options: ['cpp_std=gnu++20'])
test('t', executable('t', 'a.cpp'))`);
  expect(buildOfFiles(files).targets).toMatchObject([
    { name: "l", kind: "shared", isInstalled: true, hidesSymbols: true, standard: "c++14", isOpenEnded: false },
    { name: "b", kind: "shared" },
    { name: "b#2", kind: "static" },
    { name: "m", kind: "module", standard: "c++20" },
    { name: "t", kind: "executable", isTest: true },
  ]);
  expect(targetsOf(files, { default_library: "static" }).get("l")!.kind).toBe("static");
});

test("a dependency passes on its parts, with paths from its own folder", () => {
  const app = targetsOf(
    filesOf(
      `add_project_arguments('-DALL', language: ['c', 'cpp'])
add_project_arguments('-DC_ONLY', language: 'c')
subdir('lib')
executable('app', 'a.cpp', more, dependencies: [dep, subproject('far').get_variable('far_dep')])`,
      {
        "lib/meson.build": `more = files('more.cpp')
base = static_library('base', more)
core = static_library('core', more, link_with: base, cpp_args: '-DPRIVATE')
dep = declare_dependency(link_whole: core, include_directories: 'inc', compile_args: '-DUSER', dependencies: dependency('zlib'))`,
        "lib/more.cpp": "",
        "subprojects/far/meson.build": `project('far')\nfar_dep = declare_dependency(compile_args: '-DFAR')`,
      },
    ),
  ).get("app")!;
  expect(listed(app.sources)).toEqual(["a.cpp", "lib/more.cpp"]);
  expect(listed(app.defines)).toEqual(["ALL", "USER", "FAR"]);
  expect(listed(app.includeFolders)).toEqual(["", "lib/inc"]);
  expect(listed(app.links)).toEqual(["core", "dependency(zlib)", "base"]);
  expect(app.links[0]!.isWholeArchive).toBe(true);
  expect(app.isOpenEnded).toBe(false);
});

test.each([
  [`if get_option('extra')\n d += '-DA'\nelse\n d += '-DB'\nendif`, ["A optional", "B default"]],
  [
    `s = host_machine.system()\nif s == 'windows'\n d += '-DW'\nelif s in ['linux']\n d += '-DL'\nendif`,
    ["W optional", "L default"],
  ],
  [`v = '1'\nif get_option('extra')\n v = '2'\nendif\nd += '-DV=' + v`, ["V=2 optional", "V=1 default"]],
  [`if meson.get_compiler('cpp').has_header('z.h')\n d += '-DZ'\nendif`, ["Z perhaps"]],
  [`if dependency('z', required: false).found() and get_option('extra')\n d += '-DZ'\nendif`, ["Z optional"]],
  [`if dependency('z', required: get_option('zip')).found()\n d += '-DZ'\nendif`, ["Z optional"]],
  [`if get_option('zip').disabled() and get_option('mode') == 'fast'\n d += '-DZ'\nendif`, ["Z default"]],
  [`if false\n d += '-DNEVER'\nendif`, []],
  [`foreach k, v : {'a': 1, 'b': 2}\n d += '-D@0@=@1@'.format(k.to_upper(), v)\nendforeach`, ["A=1", "B=2"]],
  [
    `foreach n : ['A', 'B', 'C', 'D']\n if n == 'A'\n continue\n elif n == 'C'\n break\n endif\n d += f'-D@n@'\nendforeach`,
    ["B"],
  ],
  [`d += '1.10'.version_compare('>=1.9') ? '-D' + 'a-b.c'.split('.')[0].underscorify() : []`, ["a_b"]],
])("%j", (text, expected) => expect(definesAfter(text)).toEqual(expected));

test("the user's options set the default configuration", () => {
  expect(definesAfter(`if get_option('extra')\n d += '-DA'\nendif`, { extra: "true" })).toEqual(["A default"]);
});

test("an item's presence is relative to its target's", () => {
  const targets = targetsOf(
    filesOf(`subdir('tool')\nexecutable('after', 'a.cpp')`, {
      "tool/meson.build": `if not get_option('extra')\n subdir_done()\nendif\ns = ['../a.cpp']\ns += '../b.cpp'\nexecutable('tool', s)`,
    }),
  );
  expect([...targets.values()].map(({ presence }) => presence)).toEqual(["optional", "always"]);
  expect(listed(targets.get("tool")!.sources)).toEqual(["a.cpp", "b.cpp"]);
});

test("templates, generators and installed headers", () => {
  const build = buildOfFiles(
    filesOf(
      `c = configuration_data()
c.set10('ON', true)
if get_option('extra')
  c.set('EXTRA', true)
endif
configure_file(input: 'config.h.in', output: 'config.h', configuration: c)
install_headers('api.h')
executable('closed', 'a.cpp', custom_target(output: 'v.h'))
executable('open', custom_target(input: 'g.y', output: 'g.cpp'))`,
      { "config.h.in": "#mesondefine ON\n#mesondefine EXTRA\n#mesondefine UNSET", "g.y": "", "api.h": "" },
    ),
  );
  expect(listed(build.configuredFiles[0]!.defines)).toEqual(["ON=1", "EXTRA optional"]);
  expect(build.installed).toEqual(["api.h"]);
  expect(build.targets).toMatchObject([{ isOpenEnded: false }, { isOpenEnded: true, sources: [{ value: "g.y" }] }]);
});

test("a file that cannot be parsed leaves the targets open-ended", () => {
  const { targets, unread } = buildOfFiles(
    filesOf(`subdir('d')\nexecutable('x', 'a.cpp')`, { "d/meson.build": "\nif (" }),
  );
  expect(targets).toMatchObject([{ name: "x", isOpenEnded: true }]);
  expect(unread).toMatchObject([{ path: "d/meson.build", line: 2 }]);
});

test("a folder that is named after the platform is only the default", () => {
  const files = filesOf("subdir(host_machine.system())", { "linux/meson.build": "executable('x', '../a.cpp')" });
  expect(buildOfFiles(files).targets).toMatchObject([{ name: "x", presence: "default", isOpenEnded: false }]);
});

test("a loop's variable keeps its value at a break", () => {
  expect(definesAfter(`foreach n : ['-DA', '-DB']\n break\nendforeach\nd += n`)).toEqual(["A"]);
});
