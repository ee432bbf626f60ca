import { expect, test } from "@jest/globals";
import { buildOfFiles, fuzzWith, targetsOf } from "../support/build-checks.js";

const qmake = (text: string, sources = "", options?: Record<string, string>) =>
  targetsOf(`//--- app.pro\nTEMPLATE = app\n${text.replace(/^ +/gm, "")}`, sources, options);

test("assignments, variables, includes and $$files give the sources", () => {
  const { tool } = qmake(
    `TARGET = ../bin/tool
    DIR = src
    SOURCES = gone.cpp
    SOURCES = $$DIR/a.cpp \\
      # a comment does not end the list
      "$\${DIR}/b.cpp" src\\c.cpp
    SOURCES -= src/b.cpp
    SOURCES *= $$files(more/*.cpp, true)
    include(lib/lib.pri)
    //--- lib/lib.pri
    !isEmpty(SEEN): return()
    SEEN = 1
    HEADERS += $$PWD/lib.h
    INCLUDEPATH += $$PWD $$PWD/../.. $$(HOME)/include
    include(lib.pri)`,
    "src/a.cpp src/b.cpp src/c.cpp more/d.cpp more/deep/e.cpp more/f.txt lib/lib.h",
  );
  expect(tool).toMatchObject({
    isOpenEnded: false,
    sources: ["src/a.cpp", "src/c.cpp", "more/d.cpp", "more/deep/e.cpp", "lib/lib.h (default)"],
    includeFolders: ["", "lib (default)"],
  });
});

test.each([
  ["unix:!macx", " (default)"],
  ["linux-*", " (default)"],
  ["win32|unix", " (default)"],
  ["win32", " (optional)"],
  ["unix|win32:macx", " (optional)"],
  ["unix:if(win32|linux)", " (default)"],
  ["with_sound", " (optional)"],
  ["mine", ""],
  ["CONFIG(release, debug|release)", " (default)"],
  ["CONFIG(debug, debug|release)", " (optional)"],
  ["contains(CONFIG, mine)", ""],
  ["isEmpty(PREFIX)", " (default)"],
  ["equals(QT_MAJOR_VERSION, 6)", " (perhaps)"],
  ["packagesExist(zlib)", " (perhaps)"],
  ["exists(app.pro)", ""],
])("the scope %s", (scope, presence) => {
  expect(qmake(`CONFIG += mine\n${scope}: DEFINES += A`).app?.defines).toEqual([`A${presence}`]);
});

test("else takes what the arms before it leave", () => {
  const { app } = qmake(`win32 { DEFINES += W } else: unix {
      macx: DEFINES += M
      else: DEFINES += L
    } else {
      DEFINES += O
    }
    false: DEFINES += NEVER`);
  expect(app?.defines).toEqual(["W (optional)", "M (optional)", "L (default)", "O (optional)"]);
});

test("build options are qmake's command line", () => {
  expect(qmake("sound: DEFINES += S=$$LEVEL", "", { CONFIG: "sound", LEVEL: "2" }).app?.defines).toEqual(["S=2"]);
});

test("loops and the project's own functions run", () => {
  const { app } = qmake(
    `defineReplace(source) { return(src/$\${1}.cpp) }
    defineTest(add) {
      SOURCES += $$source($$1)
      DEFINES += LOCAL
      export(SOURCES)
    }
    NAMES = a b
    for(name, NAMES): add($$name)`,
    "src/a.cpp src/b.cpp",
  );
  expect(app).toMatchObject({ sources: ["src/a.cpp", "src/b.cpp"], defines: [], isOpenEnded: false });
});

test("subprojects link to each other, and share .qmake.conf", () => {
  const targets = targetsOf(`
    //--- whole.pro
    TEMPLATE = subdirs
    SUBDIRS = core ui app.pro
    win32: SUBDIRS += plug
    ui.subdir = libs/widgets
    plug.file = libs/plug.pro
    //--- .qmake.conf
    CONFIG += c++17 c++11
    TOP = $$PWD
    //--- app.pro
    CONFIG += testcase
    DEFINES += NAME=\\\\\\"x\\\\\\"
    INCLUDEPATH += $$TOP/core
    LIBS += -L$$OUT_PWD/libs -lwidgets core/libcore.a -lz
    TARGET = app
    //--- core/core.pro
    TEMPLATE = lib
    CONFIG += staticlib
    //--- libs/widgets/widgets.pro
    TEMPLATE = lib
    QMAKE_CXXFLAGS += -fvisibility=hidden
    //--- libs/plug.pro
    TEMPLATE = lib
    CONFIG += plugin
    //--- proguard.pro
    -keep class a`);
  expect(Object.keys(targets)).toEqual(["core", "widgets", "app", "plug"]);
  expect(targets).toMatchObject({
    core: { kind: "static", standard: "c++17" },
    widgets: { kind: "shared", hidesSymbols: true },
    plug: { kind: "module", presence: "optional" },
    app: { isTest: true, links: ["widgets", "core", "-lz"], defines: ['NAME="x"'], includeFolders: ["", "core"] },
  });
});

test.each([
  "SOURCES += $$system(ls)",
  "SOURCES ~= s/a/b/",
  "include(gone.pri)",
  "load(mine)",
  "LIBS += $$(MORE)",
  "LIBS += -Lout -lother",
])("%s leaves the target open-ended", (line) => expect(qmake(line).app?.isOpenEnded).toBe(true));

test.each([
  ["a doubling value", `A = x\n${"A = $$A$$A\n".repeat(60)}`],
  ["a doubling list", `A = x\n${"A += $$A\n".repeat(60)}`],
  ["recursion", "defineTest(f) { f() }\nf()"],
  ["nested blocks", "a {".repeat(5000)],
  ["nested calls", `A = ${"$$quote(".repeat(500)}${")".repeat(500)}`],
  ["nested loops", `A = ${"x ".repeat(1000)}\n${"for(i, A):".repeat(9)} B = $$A`],
])("%s stops at a bound", (_, text) => {
  const { unread } = buildOfFiles({ "a.pro": `TEMPLATE = app\n${text}` });
  expect(unread).toMatchObject([{ reason: expect.stringContaining("stopped at") }]);
});

test("any text is read", () => {
  const pieces =
    'SOURCES LIBS DEFINES CONFIG TARGET __proto__ a.cpp a.pro * = += -= ~= $$ $${ $$files( $$f( ( ) { } : | ! , " \\ # .. / unix else if( for( include( return( export( defineReplace(f) contains(';
  fuzzWith([...pieces.split(" "), " ", "\n", "\nSOURCES += "], (text) => ({
    "a.pro": `TEMPLATE = app\n${text}`,
    "a.cpp": "",
  }));
});
