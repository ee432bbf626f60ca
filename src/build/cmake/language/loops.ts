import type { Evaluation } from "../evaluation.js";
import { type Argument, flattened, inEachCase, likeliestWords } from "../values/alternatives.js";
import { ALWAYS, and, type Guard, NEVER, not, or } from "../values/guard.js";
import { type Element, elementOf, isUnknown, nonEmpty, splitList, type Value } from "../values/guarded-list.js";
import type { WrittenArgument } from "./cmake-parser.js";
import { expandArguments } from "./expansion.js";
import { whereHolds } from "./if-condition.js";

/** A loop that the default configuration does not decide may never be seen to end. */
const MOST_DOUBTFUL_TURNS = 3;
const MOST_TURNS_OFF_DEFAULT = 1000;
/** Projects loop over the warning flags of every compiler. Those of another compiler bear on nothing that is read. */
const IDLE_FLAG = /^(-W(?!l,)|\/[wW][de]?\d)/;

/** Runs a loop, whose turns `run` takes by calling `turn`. That says whether any configuration goes on. */
function looping(cmake: Evaluation, run: (turn: (guard: Guard, body: () => void) => boolean) => void): void {
  const { configurations, exits: outer } = cmake;
  cmake.exits = { ...outer, break: NEVER, continue: NEVER };
  const running = (): Guard => not(or(cmake.exits.return, cmake.exits.break));
  run((guard, body) => {
    cmake.spend(1);
    configurations.under(and(running(), guard), body);
    cmake.exits = { ...cmake.exits, continue: NEVER };
    return configurations.truthOf(running()) !== "never";
  });
  cmake.exits = { ...outer, return: cmake.exits.return };
}

function runTurns(cmake: Evaluation, names: string[], rows: Iterable<Value>, body: () => void): void {
  const { scope } = cmake.variables;
  const undoes = names.map((name) => scope.shadow(name, []));
  looping(cmake, (turn) => {
    for (const row of rows) {
      names.forEach((name, index) => scope.shadow(name, row[index] ? [elementOf(row[index].text)] : []));
      if (!turn(row[0]?.guard ?? ALWAYS, body)) break;
    }
  });
  for (const undo of undoes.toReversed()) undo();
}

function* range(cmake: Evaluation, bounds: string[]): Iterable<Value> {
  if (bounds.some(isUnknown)) {
    yield [elementOf(cmake.configurations.unknown())];
    return;
  }
  const [start = 0, stop = 0, written] = (bounds.length === 1 ? ["0", ...bounds] : bounds).map(Number);
  const step = written || (stop < start ? -1 : 1);
  for (let index = start; step > 0 ? index <= stop : index >= stop; index += step) yield [elementOf(String(index))];
}

function runZip(cmake: Evaluation, written: string[], lists: string[], body: () => void): void {
  const columns = lists.map((name) => splitList(cmake.likeliest(cmake.variables.get(name))));
  const names = written.length === 1 ? lists.map((_, index) => `${written[0]}_${index}`) : written;
  const length = columns.reduce((most, column) => Math.max(most, column.join("") ? column.length : 0), 0);
  cmake.spend(length * columns.length);
  const rows = Array.from({ length }, (_, index) => columns.map((column) => elementOf(column[index] ?? "")));
  runTurns(cmake, names, rows, body);
}

/** A quoted argument is one item, even if it has semicolons. */
function itemsOf(cmake: Evaluation, argument: Argument): Value {
  if (argument.value.length === 1) return flattened([argument]);
  const items: Element[] = [];
  inEachCase(cmake.configurations, [argument], ([word], guard) => word && items.push(elementOf(word.text, guard)));
  return items;
}

export function runForeach(cmake: Evaluation, args: Argument[], body: () => void): void {
  const texts = args.map(({ value }) => value[0]?.text ?? "");
  const [name = "", form] = texts;
  if (form === "RANGE") {
    const bounds = likeliestWords(cmake.configurations, args.slice(2)).map(({ text }) => text);
    return runTurns(cmake, [name], range(cmake, bounds), body);
  }
  const zip = texts.indexOf("ZIP_LISTS");
  if (texts[zip - 1] === "IN") return runZip(cmake, texts.slice(0, zip - 1), texts.slice(zip + 1), body);
  let mode = "ITEMS";
  const items = args.slice(form === "IN" ? 2 : 1).flatMap((argument) => {
    const text = argument.value[0]?.text ?? "";
    if (form === "IN" && (text === "LISTS" || text === "ITEMS")) {
      mode = text;
      return [];
    }
    if (mode === "ITEMS") return itemsOf(cmake, argument);
    return flattened([argument]).flatMap((list) =>
      nonEmpty(cmake.variables.get(list.text)).map((item) => elementOf(item.text, and(list.guard, item.guard))),
    );
  });
  const isIdle = ({ text, guard }: Element): boolean =>
    IDLE_FLAG.test(text) && cmake.configurations.truthOf(guard) === "optional";
  const rows = items.filter((item) => !isIdle(item)).map((item) => [item]);
  runTurns(cmake, [name], rows, body);
}

export function runWhile(cmake: Evaluation, condition: readonly WrittenArgument[], body: () => void): void {
  const { configurations, at } = cmake;
  const isOffDefault = ["perhaps", "optional"].includes(configurations.path.truth);
  looping(cmake, (turn) => {
    let goesOn = ALWAYS;
    for (let turns = 0, doubtfulTurns = 0; ; turns++) {
      let holds = NEVER;
      cmake.at = at;
      turn(goesOn, () => (holds = whereHolds(cmake, expandArguments(cmake, condition))));
      if (configurations.truthOf(holds) !== "always") goesOn = and(goesOn, holds);
      const truth = configurations.truthOf(and(goesOn, not(or(cmake.exits.return, cmake.exits.break))));
      if (truth === "never") return;
      if (truth === "perhaps" || truth === "optional") doubtfulTurns++;
      if (doubtfulTurns > MOST_DOUBTFUL_TURNS) return;
      if (isOffDefault && turns > MOST_TURNS_OFF_DEFAULT) return cmake.skip("this loop was not seen to end");
      turn(goesOn, body);
    }
  });
}
