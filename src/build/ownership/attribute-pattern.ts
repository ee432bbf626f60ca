const ANY = Symbol("any run of items");
type Step<Item> = typeof ANY | ((item: Item) => boolean);

/** Going back only to the latest wildcard is enough, so the cost is at most the product of the two lengths. */
function matches<Item>(steps: readonly Step<Item>[], items: ArrayLike<Item>, onTurn: () => void): boolean {
  let [step, item, wildcard, taken] = [0, 0, -1, 0];
  while (item < items.length) {
    onTurn();
    const test = steps[step];
    if (test === ANY) [wildcard, taken] = [step++, item];
    else if (test?.(items[item] as Item)) [step, item] = [step + 1, item + 1];
    else if (wildcard >= 0) [step, item] = [wildcard + 1, ++taken];
    else return false;
  }
  while (steps[step] === ANY) step++;
  return step === steps.length;
}

const TOKEN = /\*+|\\.|\[[!^]?[^\]]{1,64}\]|./gs;

function stepOf(token: string): Step<string> {
  if (token.startsWith("*")) return ANY;
  if (token === "?") return () => true;
  if (!token.startsWith("[") || token === "[") return (character) => character === token.at(-1);
  const isNegated = /^\[[!^]/.test(token);
  const ranges = [...token.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gs)];
  return (character) => ranges.some(([, low = "", high = low]) => low <= character && character <= high) !== isNegated;
}

/**
 * A test of paths from the folder of a .gitattributes. Unlike in git, a pattern that matches a folder covers all that is
 * in it, which is what people mean by `libs/*`.
 */
export function attributeMatcher(pattern: string, onTurn: () => void): (path: string) => boolean {
  const names = pattern.split("/").filter(Boolean);
  const steps = names.map((name): Step<string> => {
    const characters = (name.match(TOKEN) ?? []).map(stepOf);
    return name === "**" ? ANY : (each) => matches(characters, each, onTurn);
  });
  const atAnyDepth: Step<string>[] = pattern.slice(0, -1).includes("/") ? [] : [ANY];
  const whole: Step<string>[] = [...atAnyDepth, ...steps, ANY];
  return (path) => names.length > 0 && matches(whole, path.split("/"), onTurn);
}
