import { ALWAYS, and, anyOf, type Guard, NEVER, not } from "./guard.js";

/** An element of a list, and the configurations in which it is there. */
export interface Element {
  readonly text: string;
  readonly guard: Guard;
  /** It goes on from the element before it with no semicolon, as a flag that is added to a string does. */
  readonly isGlued?: boolean;
  /** How many assignments in other configurations it has outlived. */
  readonly age?: number;
}

/**
 * A CMake value in all configurations at once. In one of them, it is the elements whose guards hold, and with none
 * it is undefined. Alternatives are elements whose guards exclude each other.
 */
export type Value = readonly Element[];

export const elementOf = (text: string, guard: Guard = ALWAYS): Element => ({ text, guard });

export const withText = (element: Element, text: string): Element =>
  text === element.text ? element : { ...element, text };

export function guarded(value: Value, guard: Guard): Value {
  if (guard === ALWAYS) return value;
  return guard === NEVER ? [] : value.map((element) => ({ ...element, guard: and(element.guard, guard) }));
}

/** A semicolon does not split after a backslash or inside square brackets. */
export function splitList(text: string): string[] {
  if (!text.includes(";")) return [text];
  const parts: string[] = [];
  let start = 0;
  let nesting = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === "\\" && text[index + 1] === ";") index++;
    else if (character === "[") nesting++;
    else if (character === "]") nesting--;
    else if (character === ";" && nesting === 0) {
      parts.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, text.slice(start)];
}

export const valueOf = (text: string, guard: Guard = ALWAYS): Value =>
  splitList(text).map((part) => elementOf(part, guard));

export const choice = (guard: Guard, ifSo: string, otherwise: string): Value =>
  [...valueOf(ifSo, guard), ...valueOf(otherwise, not(guard))].filter((element) => element.guard !== NEVER);

export const joined = (value: Value): string =>
  value.map(({ text, isGlued }, index) => (index === 0 || isGlued ? text : `;${text}`)).join("");

export const nonEmpty = (value: Value): Value => value.filter(({ text }) => text !== "");

export const textsOf = (value: Value): string[] => value.map(({ text }) => text);

/** Where it has any element. */
export const whereAny = (value: Value): Guard => anyOf(value.map(({ guard }) => guard));

export const whereHas = (value: Value, text: string): Guard => whereAny(value.filter((each) => each.text === text));

const PRIVATE_USE = { first: 0xe000, count: 0x1900, pattern: /[\uE000-\uF8FF]/ };

/** Stands in a text for a part that cannot be known. The number tells two such parts apart. */
export function unknownMark(serial: number): string {
  const { first, count } = PRIVATE_USE;
  return String.fromCharCode(first + (Math.floor(serial / count) % count), first + (serial % count));
}

export const isUnknown = (text: string): boolean => PRIVATE_USE.pattern.test(text);

export const isFalseConstant = (text: string): boolean => /^(|0|off|no|false|n|ignore|(.*-)?notfound)$/is.test(text);

export const isTrueConstant = (text: string): boolean =>
  /^(on|yes|true|y)$/i.test(text) || (/^[-+]?[\d.]+$/.test(text) && Math.abs(Number(text)) > 0);
