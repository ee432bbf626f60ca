import { expect, test } from "@jest/globals";
import { buildOfFiles, fuzzWith, targetsOf } from "../support/build-checks.js";
import { buildOf } from "../support/build.js";

const automake = (makefile: string, sources = "", configure = "") =>
  targetsOf(`//--- configure.ac\n${configure}\n//--- Makefile.am\n${makefile.replace(/^ +/gm, "")}`, sources);

test("variables expand late, with +=, substitution references and continued lines", () => {
  const { app } = automake(
    `bin_PROGRAMS = app$(EXEEXT)
    app_SOURCES = $(HEADS:.h=.cpp) \\
    ## gone.cpp
      \${NAMES:%=src/%.cpp} # not.cpp
    HEADS = a.h
    HEADS += b.h
    NAMES = c
    dist_app_SOURCES = $(srcdir)/d.cpp
    nodist_app_SOURCES = parser.cpp version.h
    EXTRA_app_SOURCES = e.cpp
    rule:
    \tapp_SOURCES = no.cpp`,
    "a.cpp b.cpp src/c.cpp d.cpp e.cpp parser.yy",
  );
  expect(app).toMatchObject({
    kind: "executable",
    isInstalled: true,
    isOpenEnded: false,
    sources: ["a.cpp", "b.cpp", "src/c.cpp", "d.cpp", "parser.yy", "e.cpp (perhaps)"],
  });
});

test("what a conditional holds is perhaps", () => {
  const { app, tool } = automake(
    `bin_PROGRAMS = app
    if WIN
    bin_PROGRAMS += tool
    OS = win
    else
    OS = posix
    endif
    app_SOURCES = $(OS)/io.cpp main.cpp`,
    "win/io.cpp posix/io.cpp main.cpp tool.c",
  );
  expect(app?.sources).toEqual(["win/io.cpp (perhaps)", "posix/io.cpp (perhaps)", "main.cpp"]);
  expect(tool).toMatchObject({ presence: "perhaps", sources: ["tool.c"] });
});

test("a library takes its convenience libraries whole, and a program takes what it needs", () => {
  const targets = automake(
    `SUBDIRS = . lib
    check_PROGRAMS = unit
    bin_PROGRAMS = app
    LDADD = lib/libpart.la $(ZLIB_LIBS)
    app_LDADD = $(top_builddir)/lib/libcore-$(API).la
    //--- lib/Makefile.am
    lib_LTLIBRARIES = libcore-@API@.la plug.la
    noinst_LTLIBRARIES = libpart.la libinner.la
    noinst_LIBRARIES = libplain.a
    libcore_@API@_la_LIBADD = libpart.la -lm
    libpart_la_LIBADD = libinner.la
    plug_la_LDFLAGS = -module`,
    "unit.c",
  );
  expect(targets).toMatchObject({
    "libcore-@API@.la": { kind: "shared", wholeLinks: ["libpart.la", "libinner.la"] },
    "plug.la": { kind: "module" },
    "libpart.la": { kind: "static" },
    "libplain.a": { kind: "static" },
    app: { links: ["libcore-@API@.la", "-lm"] },
    unit: { isTest: true, links: ["libpart.la", "libinner.la"], wholeLinks: [], isOpenEnded: false },
  });
});

test("a target's flags replace the AM_ ones, and the configure script adds its own", () => {
  const { one, two } = automake(
    `bin_PROGRAMS = one two
    AM_CPPFLAGS = -I$(top_srcdir)/inc -DNAME=\\"x\\" -DDATA='"$(datadir)"'
    two_CPPFLAGS = -DTWO
    two_CXXFLAGS = -std=c++20 -fvisibility=hidden`,
    "",
    'AX_CXX_COMPILE_STDCXX([14], [noext])\nAC_DEFINE([FAST], 1)\nCXXFLAGS="$CXXFLAGS -DLOUD -std=c++11"',
  );
  expect(one).toMatchObject({
    standard: "c++14",
    includeFolders: ["", "inc"],
    defines: ["FAST (perhaps)", 'NAME="x"', "DATA (perhaps)", "LOUD (perhaps)"],
  });
  expect(two).toMatchObject({ standard: "c++20", hidesSymbols: true, includeFolders: [""] });
});

test("fragments know their folder, and inner packages their own script", () => {
  const build = buildOf(`
    //--- configure.ac
    AC_INIT([outer], [1])
    AC_CONFIG_HEADERS([src/config.h])
    AC_CHECK_HEADERS([sys/mman.h])
    //--- Makefile.am
    SUBDIRS = @CHOSEN@
    include $(srcdir)/tools/local.mk
    //--- tools/local.mk
    bin_PROGRAMS = %D%/run
    %C%_run_SOURCES = %D%/run.cpp
    include_HEADERS = %D%/run.h
    noinst_HEADERS = %D%/run.cpp
    //--- tools/run.cpp
    //--- tools/run.h
    //--- dep/configure.in
    AC_INIT(inner, 1)
    //--- dep/Makefile.am
    noinst_LIBRARIES = libdep.a`);
  expect(build).toMatchObject({
    roots: [{ system: "Automake", path: "configure.ac" }],
    targets: [{ sources: [{ value: "tools/run.cpp" }] }, { name: "libdep.a", presence: "perhaps" }],
    projects: [{ name: "outer" }, { name: "inner", folder: "dep" }],
    installed: ["tools/run.h"],
    configuredFiles: [{ name: "config.h", defines: [{ value: "HAVE_SYS_MMAN_H", presence: "perhaps" }] }],
  });
});

test.each([
  "app_SOURCES = $(wildcard $(srcdir)/*.cpp)",
  "app_SOURCES = $(FROM_CONFIGURE)",
  "app_SOURCES = $(app_SOURCES)",
  "app_SOURCES = ../app.c",
  "app_LDADD = $(LIBOBJS)",
  "app_LDADD = $(HELPER)",
  "include gone.am",
])("%s leaves the target open-ended", (line) => {
  expect(automake(`bin_PROGRAMS = app\n${line}`, "app.c", "HELPER=helper.o").app?.isOpenEnded).toBe(true);
});

test("sources that only make can list are said to be unread", () => {
  const { unread } = buildOfFiles({ "configure.ac": "", "Makefile.am": "bin_PROGRAMS = a\na_SOURCES = $(shell ls)" });
  expect(unread).toEqual([
    { path: "Makefile.am", line: 1, reason: "some sources of a are known only when the build runs" },
  ]);
});

test("a source in a folder that the script chooses is perhaps each that fits", () => {
  const { app } = automake(
    "bin_PROGRAMS = app\napp_SOURCES = os/$(OS)/io.cpp",
    "os/mac/io.cpp os/win/io.cpp os/win/x.cpp",
  );
  expect(app).toMatchObject({ sources: ["os/mac/io.cpp (perhaps)", "os/win/io.cpp (perhaps)"], isOpenEnded: true });
});

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

test.each([
  ["doubling", lines(60, (n) => `V${n} = $(V${n + 1})$(V${n + 1})`)],
  ["multiplying", lines(60, (n) => `V${n} = a b $(V${n + 1})$(V${n + 1})`)],
  ["a long chain", lines(5000, (n) => `V${n} = $(V${n + 1})`)],
  ["including itself", "include Makefile.am"],
])("%s stops at a bound", (_, text) => {
  const build = buildOfFiles({ "configure.ac": "", "Makefile.am": `bin_PROGRAMS = a\na_SOURCES = $(V0)\n${text}` });
  expect(build.unread).toMatchObject([{ reason: expect.stringContaining("stopped at") }]);
  expect(build.targets.filter(({ isOpenEnded }) => !isOpenEnded)).toEqual([]);
});

test("any text is read", () => {
  const pieces =
    "bin_PROGRAMS lib_LTLIBRARIES a_SOURCES a_LDADD AM_CPPFLAGS SUBDIRS __proto__ a a.cpp a.la = += $( ) ${ } : % @ .. / \\ \" ' # -D %D% AC_SUBST( [ ] ,";
  fuzzWith([...pieces.split(" "), " ", "\n", "\nif A\n", "\nendif\n", "\ninclude ", "\na_SOURCES = "], (text) => ({
    "configure.ac": text,
    "Makefile.am": `bin_PROGRAMS = a\n${text}`,
    "a.cpp": "",
  }));
});
