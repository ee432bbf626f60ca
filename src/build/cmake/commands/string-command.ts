import type { Command, Evaluation } from "../evaluation.js";
import { compare, storeMatch } from "../language/if-condition.js";
import { type Argument, concatenated, flattened } from "../values/alternatives.js";
import { isUnknown, type Value, valueOf, withText } from "../values/guarded-list.js";
import { onFirst, onWords, withModes } from "./command-forms.js";
import { filledIn } from "./configure-file.js";

type Answer = string | number | undefined;

/** An operation whose result goes to the variable named at `position`. It is given the other arguments. */
const computing = (position: number, compute: (words: string[], cmake: Evaluation) => Answer): Command =>
  onWords((cmake, words) => {
    const inputs = words.toSpliced(position, 1);
    const result = inputs.some(isUnknown) ? undefined : compute(inputs, cmake);
    cmake.variables.setText(words.at(position), String(result ?? cmake.configurations.unknown()));
  });

/** One that changes each character by itself, so that each element keeps its guard and its unknown parts. */
const mapping =
  (change: (text: string) => string): Command =>
  (cmake, args) => {
    const changed = flattened(args.slice(0, -1)).map((element) => withText(element, change(element.text)));
    cmake.variables.set(cmake.likeliest(args.at(-1)?.value ?? []), changed);
  };

const together = (cmake: Evaluation, start: Value, args: readonly Argument[]): Value =>
  args.reduce((all, argument) => concatenated(cmake.configurations, all, flattened([argument])), start);

/** `change` gets the pattern, the replacement and the text. */
const replacing =
  (change: (cmake: Evaluation, pattern: string, replacement: string, text: string) => string | undefined): Command =>
  (cmake, args, name) => {
    const { configurations, variables } = cmake;
    const input = together(cmake, [], args.slice(3));
    const isConditional = input.some(({ guard }) => configurations.truthOf(guard) !== "always");
    const isHeadFixed = args.slice(0, 3).every(({ guard }) => configurations.truthOf(guard) === "always");
    const isElementwise = isConditional && isHeadFixed && input.length > 4 && args[0]?.value.length === 1;
    onWords((_, [pattern = "", replacement = "", output = "", ...texts]) => {
      const changed = (text: string): string =>
        (isUnknown(pattern) ? undefined : change(cmake, pattern, replacement, text)) ?? configurations.unknown();
      if (!isElementwise) return variables.setText(output, changed(texts.join("")));
      const elements = input.flatMap((element) => {
        const parts = valueOf(changed(element.text), element.guard);
        return parts.length === 1 ? [withText(element, parts[0]?.text ?? "")] : parts;
      });
      variables.set(output, elements);
    })(cmake, isElementwise ? args.slice(0, 3) : args, name);
  };

function replace(cmake: Evaluation, pattern: string, replacement: string, text: string): string {
  const parts = pattern === "" ? [text] : text.split(pattern);
  cmake.spend(parts.length / 10);
  cmake.checkLength(parts.length * replacement.length);
  return parts.join(replacement);
}

const matching = (most: number): Command =>
  computing(1, ([pattern = "", ...texts], cmake) => {
    const matches = cmake.patterns.matches(pattern, texts.join(""), most);
    storeMatch(cmake, matches?.at(-1));
    return matches?.map(({ groups }) => groups[0]).join(";");
  });

export const stringCommand = withModes(
  {
    APPEND: onFirst((cmake, name, args) => cmake.variables.set(name, together(cmake, cmake.variables.get(name), args))),
    PREPEND: onFirst((cmake, name, args) => {
      const { configurations, variables } = cmake;
      variables.set(name, concatenated(configurations, together(cmake, [], args), variables.get(name)));
    }),
    CONCAT: onFirst((cmake, name, args) => cmake.variables.set(name, together(cmake, valueOf(""), args))),
    TOUPPER: mapping((text) => text.toUpperCase()),
    TOLOWER: mapping((text) => text.toLowerCase()),
    STRIP: (cmake, args, name) => {
      const hasFlags = args[0]?.value.some(({ isGlued }) => isGlued);
      mapping((text) => (hasFlags ? text : text.trim()))(cmake, args, name);
    },
    REPLACE: replacing(replace),
    REGEX: withModes({
      MATCH: matching(1),
      MATCHALL: matching(Infinity),
      REPLACE: replacing((cmake, pattern, replacement, text) =>
        isUnknown(text) ? undefined : cmake.patterns.replace(pattern, replacement, text),
      ),
    }),
    JOIN: computing(1, ([glue = "", ...texts], cmake) => {
      cmake.checkLength(glue.length * texts.length);
      return texts.join(glue);
    }),
    LENGTH: computing(-1, ([text = ""]) => text.length),
    SUBSTRING: computing(-1, ([text = "", start, length]) =>
      text.slice(Number(start), Number(length) < 0 ? undefined : Number(start) + Number(length)),
    ),
    FIND: computing(2, ([text = "", part = "", reverse], cmake) => {
      cmake.spend((text.length * part.length) / 10_000);
      return reverse ? text.lastIndexOf(part) : text.indexOf(part);
    }),
    COMPARE: computing(-1, ([relation, left = "", right = ""]) =>
      Number(relation === "NOTEQUAL" ? left !== right : compare(`STR${relation}`, left, right)),
    ),
    REPEAT: computing(-1, ([text = "", written], cmake) => {
      const count = Math.max(0, parseInt(written ?? "") || 0);
      cmake.checkLength((text.length || 1) * count);
      return text.repeat(count);
    }),
    MAKE_C_IDENTIFIER: computing(-1, ([text = ""]) => text.replace(/\W/g, "_").replace(/^\d/, "_$&")),
    ASCII: computing(-1, (codes) => codes.map((code) => String.fromCharCode(Number(code) % 256)).join("")),
    HEX: computing(-1, ([text = ""]) => Buffer.from(text).toString("hex")),
    CONFIGURE: computing(1, ([text = "", ...options], cmake) => filledIn(cmake, text, options.includes("@ONLY"))),
    GENEX_STRIP: computing(-1, ([text = ""]) => (text.includes("$<") ? undefined : text)),
    RANDOM: computing(-1, () => undefined),
  },
  // Hashes, TIMESTAMP, UUID and JSON.
  onFirst((cmake, output) => cmake.variables.setUnknown(output)),
);
