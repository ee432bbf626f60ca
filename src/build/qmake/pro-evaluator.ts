import { posix } from "node:path";
import { groupBy, remembered } from "../../core/collections.js";
import {
  and,
  certain,
  counted,
  isKnown,
  not,
  or,
  surestOf,
  type Truth,
  unknownText,
  where,
} from "../conditional-words.js";
import { folderOf } from "../file-tree.js";
import { absolutePathOf, placesAbove, projectPath } from "../project-paths.js";
import type { BuildReading } from "../reading.js";
import type { BuildLine, Item } from "../target.js";
import { builtInTest, builtInValue, PLATFORM, type ProCall, truthOfScope } from "./pro-functions.js";
import { parseProject, type ProStatement, type ProTest, splitAt, testsIn } from "./pro-syntax.js";
import { expandWords } from "./pro-words.js";

/** A file or a function that is being run. Conditions inside it are relative to its own start. */
interface Frame {
  path: string;
  entered: Truth;
  /** Where no `return()` has left it yet. */
  running: Truth;
  results: Item[];
  exported: Set<string>;
}

/** Qt's own files set these. */
const FROM_QT = /^(QT_|QT\.|MAKEFILE_|QMAKE_(?!CXXFLAGS|LFLAGS))/;

/** The variables of one `.pro` file and of what it includes. */
export class ProEvaluator {
  /** Some of its text could not be read. */
  isPartial = false;
  private variables = new Map<string, Item[]>();
  private readonly functions = new Map<string, ProStatement[]>();
  private readonly frames: Frame[] = [];
  private depth = 0;

  constructor(
    path: string,
    private readonly reading: BuildReading,
    /** Shared, since many projects include one file. */
    private readonly parsed: Map<string, ProStatement[]>,
  ) {
    const folder = absolutePathOf(folderOf(path));
    const name = posix.basename(path, ".pro");
    const start = {
      TEMPLATE: "app",
      TARGET: name,
      OUT_PWD: folder,
      _PRO_FILE_PWD_: folder,
      _PRO_FILE_: absolutePathOf(path),
    };
    for (const [variable, value] of Object.entries(start)) this.variables.set(variable, [certain(value)]);
    const config = where("default", [...PLATFORM, "qt", "release"].map(certain));
    for (const [variable, value] of Object.entries(reading.options))
      this.variables.set(variable, splitAt(" ", value).map(certain));
    this.variables.set("CONFIG", [...config, ...this.valueOf("CONFIG")]);

    const shared = placesAbove(path, ".qmake.conf").findLast((each) => reading.files.isFile(each));
    if (shared) this.include(shared, "always");
    this.include(path, "always");
  }

  readonly valueOf = (name: string): Item[] => {
    const path = this.frames.at(-1)?.path;
    if (path === undefined) return this.variables.get(name) ?? [];
    if (name === "PWD" || name === "IN_PWD") return [certain(absolutePathOf(folderOf(path)))];
    const words = this.variables.get(name) ?? (FROM_QT.test(name) || this.isPartial ? [certain(unknownText())] : []);
    return counted(words, this.reading, { path, line: 1 });
  };

  private get frame(): Frame {
    return this.frames.at(-1) as Frame;
  }

  private reached(truth: Truth): Truth {
    return and(truth, and(this.frame.entered, this.frame.running));
  }

  private nested<Result>(at: BuildLine, work: () => Result): Result {
    this.reading.check("depth", ++this.depth, at);
    const result = work();
    this.depth--;
    return result;
  }

  private runFrame(path: string, entered: Truth, statements: readonly ProStatement[]): Frame {
    this.frames.push({ path, entered, running: "always", results: [], exported: new Set() });
    this.run(statements, "always");
    return this.frames.pop() as Frame;
  }

  private include(path: string, entered: Truth): void {
    // qmake refuses a circular include, and goes on.
    if (this.frames.some((frame) => frame.path === path)) return;
    this.runFrame(
      path,
      entered,
      remembered(this.parsed, path, () => parseProject(path, this.reading)),
    );
  }

  private run(statements: readonly ProStatement[], outer: Truth): void {
    let otherwise: Truth = "never";
    for (const statement of statements) {
      const isElse = statement.tests[0]?.name === "else";
      const start: Truth = isElse ? otherwise : "always";
      const tests = statement.tests.slice(Number(isElse));
      this.reading.spend(1, statement.at);
      otherwise = and(start, not(this.runGuarded({ ...statement, tests }, and(outer, start))));
    }
  }

  /** Gives the truth of the statement's tests. */
  private runGuarded(statement: ProStatement, outer: Truth): Truth {
    const { tests, assignment, block, at } = statement;
    if (this.reached(outer) === "never") return "never";
    const head = tests.findIndex(({ name, args }) => args && /^(for|defineTest|defineReplace)$/.test(name));
    return this.nested(at, () => {
      const truth = this.truthOf(head < 0 ? tests : tests.slice(0, head), outer, at);
      const inner = and(outer, truth);
      if (head >= 0) this.runCompound(tests[head] as ProTest, { ...statement, tests: tests.slice(head + 1) }, inner);
      else if (block) this.run(block, inner);
      else if (assignment && this.reached(inner) !== "never") this.assign(assignment, this.reached(inner), at);
      return truth;
    });
  }

  private runCompound({ name, args: [first = "", list] = [] }: ProTest, body: ProStatement, truth: Truth): void {
    if (name !== "for") return void this.functions.set(`${name} ${first}`, [body]);
    const words =
      list && /^[\w.]+$/.test(list) && !list.includes("..")
        ? this.valueOf(list)
        : this.expand(list?.includes("$$") ? list : unknownText(), body.at);
    // Whatever follows a break() or a next() is left out of some turns.
    const text = JSON.stringify(body);
    const turn = /"name":"(break|next)"/.test(text) ? and(truth, "perhaps") : truth;
    this.reading.spend(text.length / 100, body.at);
    for (const { value, presence } of words) {
      this.variables.set(first, [certain(value)]);
      this.run([body], and(turn, presence));
    }
  }

  /** From left to right, since `:` and `|` bind alike. */
  private truthOf(tests: readonly ProTest[], outer: Truth, at: BuildLine): Truth {
    let truth: Truth = "always";
    for (const test of tests) {
      this.reading.spend(1 + test.name.length / 10, at);
      const tried = and(outer, test.isAlternative ? not(truth) : truth);
      if (tried === "never") continue;
      const result = test.args ? this.runTest(test.name, test.args, tried, at) : this.scope(test.name, at);
      truth = (test.isAlternative ? or : and)(truth, test.isNegated ? not(result) : result);
    }
    return truth;
  }

  private scope(written: string, at: BuildLine): Truth {
    const name = surestOf(this.expand(written, at))?.value ?? "";
    return isKnown(name) ? truthOfScope(name, this.valueOf("CONFIG")) : "perhaps";
  }

  private runTest(name: string, written: string[], truth: Truth, at: BuildLine): Truth {
    const [first = ""] = written;
    this.reading.spend(first.length / 4, at);
    if (name === "if") return this.nested(at, () => this.truthOf(testsIn(first), truth, at));
    const call = this.callOf(name, written, at);
    const [words = []] = call.args;
    if (name === "return") {
      this.frame.results = counted(
        this.frame.results.concat(where(and(truth, this.frame.running), words)),
        this.reading,
        at,
      );
      this.frame.running = and(this.frame.running, not(truth));
    } else if (name === "export") for (const { exported } of this.frames) exported.add(first);
    else if (name === "unset" || name === "clear")
      this.assign({ name: first, operator: "", value: "" }, this.reached(truth), at);
    else if (name === "include") return this.includeAll(words, this.reached(truth), call);
    else if (name === "load" || name === "eval") this.giveUp(at, `${name}() is not evaluated`, this.reached(truth));
    else {
      const body = this.functions.get(`defineTest ${name}`);
      if (!body) return builtInTest(call);
      this.runFunction(body, call, this.reached(truth));
    }
    return "perhaps";
  }

  private giveUp(at: BuildLine, reason: string, truth: Truth): void {
    if (truth === "optional" || truth === "never") return;
    this.reading.skip(at, reason);
    this.isPartial = true;
  }

  private includeAll(words: readonly Item[], truth: Truth, { folder, at }: ProCall): Truth {
    let isFound: Truth = words.length > 0 ? "always" : "perhaps";
    for (const { value, presence } of words) {
      const path = projectPath(folder, value);
      if (path !== undefined && this.reading.files.isFile(path)) this.include(path, and(truth, presence));
      else {
        this.giveUp(at, `the included file ${posix.basename(value)} is not in the repository`, and(truth, presence));
        isFound = "perhaps";
      }
    }
    return isFound;
  }

  private callOf(name: string, written: readonly string[], at: BuildLine): ProCall {
    const args = written.map((each) => this.expand(each, at));
    return { name, args, at, folder: folderOf(this.frame.path), valueOf: this.valueOf, reading: this.reading };
  }

  /** What a function sets is its own, unless it exports it. */
  private runFunction(body: readonly ProStatement[], { args, at }: ProCall, entered: Truth): Item[] {
    const outer = this.variables;
    this.reading.spend(outer.size / 2, at);
    this.variables = new Map(outer).set("ARGS", args.flat());
    for (const [index, words] of args.entries()) this.variables.set(String(index + 1), words);
    const { exported, results } = this.runFrame(this.frame.path, entered, body);
    for (const name of exported) outer.set(name, this.variables.get(name) ?? []);
    this.variables = outer;
    return results;
  }

  private assign(
    { name, operator, value }: NonNullable<ProStatement["assignment"]>,
    truth: Truth,
    at: BuildLine,
  ): void {
    const words = where(truth, operator === "~" ? [certain(unknownText())] : this.expand(value, at));
    for (const variable of this.expand(name, at)) {
      const earlier = this.variables.get(variable.value) ?? [];
      let result: Item[];
      if (operator === "-") {
        const removals = groupBy(words, (word) => word.value);
        const left = new Map([...removals].map(([text, each]) => [text, not(surestOf(each)?.presence ?? "never")]));
        result = earlier.flatMap((word) => where(left.get(word.value) ?? "always", [word]));
      } else result = (operator === "" ? where(not(truth), earlier) : earlier).concat(words);
      this.reading.spend(earlier.length / (operator === "+" || operator === "*" ? 50 : 1), at);
      this.reading.check("textLength", result.length, at);
      this.variables.set(variable.value, result);
    }
  }

  private expand(text: string, at: BuildLine): Item[] {
    const resultOf = (name: string, args: string[]): Item[] => {
      const call = this.callOf(name, args, at);
      const body = this.functions.get(`defineReplace ${name}`);
      return body ? this.runFunction(body, call, this.reached("always")) : builtInValue(call);
    };
    return this.nested(at, () => expandWords(text, { reading: this.reading, at, valueOf: this.valueOf, resultOf }));
  }
}
