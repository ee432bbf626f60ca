import { certain, combined, counted, unknownText } from "../conditional-words.js";
import type { BuildReading } from "../reading.js";
import type { BuildLine, Item } from "../target.js";
import { splitAt } from "./pro-syntax.js";

/** What the expansions in one statement refer to. */
export interface WordContext {
  reading: BuildReading;
  at: BuildLine;
  valueOf(variable: string): Item[];
  resultOf(name: string, args: string[]): Item[];
}

/** A variable, a function up to its parenthesis, or a value from Qt, the environment or make. */
const EXPANSION = /\$\$\{([\w.]+)\}|\$\$\{?([\w.]+)(\(?)|\$\$\[[\w/]*\]|\$\$?[({]\w*[)}]/;

const literal = (text: string): Item[][] => (text ? [[certain(text.replace(/\\([\\"'$])|["']/g, "$1"))]] : []);

function expandWord(word: string, { reading, at, valueOf, resultOf }: WordContext): Item[] {
  const parts: Item[][] = [];
  let rest = word;
  for (let match; (match = EXPANSION.exec(rest));) {
    const [whole, braced, name = braced, isCall] = match;
    parts.push(...literal(rest.slice(0, match.index)));
    rest = rest.slice(match.index + whole.length);
    if (name && isCall) {
      reading.spend(rest.length, at);
      const [inside = ""] = splitAt(")", rest);
      rest = rest.slice(rest.indexOf(")", inside.length) + 1 || rest.length).replace(/^\}/, "");
      parts.push(resultOf(name, splitAt(",", inside)));
    } else parts.push(name ? valueOf(name) : [certain(unknownText())]);
  }
  return combined([...parts, ...literal(rest)], reading, at);
}

export function expandWords(text: string, context: WordContext): Item[] {
  const { reading, at } = context;
  reading.spend(text.length / 2, at);
  const words = splitAt(" \t", text).flatMap((word) => (word ? expandWord(word, context) : []));
  return counted(words, reading, at);
}
