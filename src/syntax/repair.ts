import { LIMITS } from "./limits.js";
import { type Omissions, UNREAD_STATEMENT } from "./omissions.js";
import { type Context, contextOfBrace, type TokenRange, unitsOf } from "./outline.js";
import { spellingsOf } from "./respell.js";
import { closerOf, standIn, type Token } from "./token.js";
import { parseTokens } from "./tree.js";

const WRAPPERS: Record<Context, string[]> = {
  namespace: [],
  class: ["struct", "a", "{"],
  block: ["void", "a", "(", ")", "{"],
};

/** Each level parses its tokens again, so a fault nested deeper than this costs the whole statement around it. */
const DEEPEST_REPAIR = 12;

function parsesIn(context: Context, tokens: Token[]): boolean {
  const [at] = tokens;
  if (!at || context === "namespace") return parseTokens(tokens) !== undefined;
  const make = (text: string): Token => standIn(/\w/.test(text) ? "word" : "punctuation", text, at);
  return parseTokens([...WRAPPERS[context].map(make), ...tokens, make("}"), make(";")]) !== undefined;
}

/** The insides of the outermost braces that hold declarations or statements, not values. */
function bodiesOf(tokens: Token[]): TokenRange[] {
  const bodies: TokenRange[] = [];
  for (let index = 0; index < tokens.length; index++) {
    if (tokens[index]?.text !== "{") continue;
    const body = { from: index + 1, to: closerOf(tokens, index) };
    const inside = tokens.slice(body.from, body.to);
    if (inside.some(({ text }) => text === ";") || tokens[index - 1]?.text === ")") bodies.push(body);
    index = body.to;
  }
  return bodies;
}

function withBodies(tokens: Token[], bodies: TokenRange[], fill: (body: TokenRange) => Token[]): Token[] {
  const starts = [0, ...bodies.map(({ to }) => to)];
  return starts.flatMap((start, index) => {
    const body = bodies[index];
    return body ? tokens.slice(start, body.from).concat(fill(body)) : tokens.slice(start);
  });
}

export function nestsTooDeep(tokens: readonly Token[]): boolean {
  let depth = 0;
  return tokens.some(({ text }) => {
    if (text === "(" || text === "{" || text === "[") depth++;
    else if (text === ")" || text === "}" || text === "]") depth--;
    return depth > LIMITS.nesting;
  });
}

/**
 * The tokens of one declaration, less the smallest members and statements that do not parse. Tree-sitter's own
 * recovery can reshape everything around an error, so no tree with an error is ever used.
 */
export function repaired(tokens: Token[], context: Context, omissions: Omissions, depth = 0): Token[] {
  const tooDeep = nestsTooDeep(tokens);
  if (!tooDeep && parsesIn(context, tokens)) return tokens;
  const parses = (candidate: Token[]): boolean => !nestsTooDeep(candidate) && parsesIn(context, candidate);
  for (const spelling of depth < DEEPEST_REPAIR ? spellingsOf(tokens) : []) {
    const bodies = bodiesOf(spelling);
    if (!parses(withBodies(spelling, bodies, () => []))) continue;
    const mended = withBodies(spelling, bodies, (body) => {
      const inner = contextOfBrace(spelling, 0, body.from - 1) === "class" ? "class" : "block";
      const mend = ({ from, to }: TokenRange): Token[] =>
        repaired(spelling.slice(from, to), inner, omissions, depth + 1);
      return unitsOf(spelling, body).flatMap(mend);
    });
    if (parses(mended)) return mended;
    break;
  }
  omissions.partlyParsed = true;
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (context !== "block" || !first || !last) {
    omissions.skipDeclaration(tokens);
    return [];
  }
  for (const token of tokens) omissions.skipWord(token);
  return [standIn("word", UNREAD_STATEMENT, first), standIn("punctuation", ";", last)];
}
