import type { Macro } from "./directive.js";
import { tokenize } from "./lexer.js";
import { LIMITS } from "./limits.js";
import { closerOf, copyOf, type ExpansionChain, makeToken, standIn, type Token } from "./token.js";

export type MacroLookup = (name: string) => Macro | undefined;

interface Invocation {
  macro: Macro;
  /** The macro's name, widened to the closing parenthesis. */
  at: Token;
  args: Token[][];
}

class OverBudget extends Error {}

const replacements = new WeakMap<Macro, Token[]>();

function replacementOf(macro: Macro): Token[] {
  let tokens = replacements.get(macro);
  if (!tokens) replacements.set(macro, (tokens = tokenize(macro.replacement, { directives: false })));
  return tokens;
}

function cameThrough(chain: ExpansionChain | undefined, name: string): boolean {
  for (; chain; chain = chain.outer) if (chain.name === name) return true;
  return false;
}

/** Tokens still to be read: those that expansions pushed back, then the rest of the input. */
class Input {
  readonly pushedBack: Token[] = [];
  position = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  next(): Token | undefined {
    return this.pushedBack.pop() ?? this.tokens[this.position++];
  }

  peek(): Token | undefined {
    return this.pushedBack.at(-1) ?? this.tokens[this.position];
  }

  unread(tokens: Token[]): void {
    for (const token of tokens.toReversed()) this.pushedBack.push(token);
  }
}

/** Expands macros as [cpp.replace] says, within the limits. Arguments keep their own positions. */
export class Expander {
  /** Invocations that passed a limit, and so stand unexpanded. */
  readonly abandoned: Token[] = [];
  private spentOnFile = 0;
  private spentOnInvocation = 0;
  private counter = 0;

  constructor(
    private readonly lookup: MacroLookup,
    private readonly lineAt: (offset: number) => number = () => 1,
  ) {}

  expand(tokens: readonly Token[], output: Token[] = []): Token[] {
    const input = new Input(tokens);
    for (let token; (token = input.next());) {
      if (token.kind !== "word" || !this.macroAt(token)) {
        output.push(token);
        continue;
      }
      const [resumeAt, kept] = [input.position, output.length];
      this.spentOnInvocation = 0;
      try {
        this.step(token, input, output, 0);
        for (let made; (made = input.pushedBack.pop());) this.step(made, input, output, 0);
      } catch (error) {
        if (!(error instanceof OverBudget)) throw error;
        [input.position, input.pushedBack.length, output.length] = [resumeAt, 0, kept];
        output.push(token);
        this.abandoned.push(token);
      }
    }
    return output;
  }

  private macroAt({ text, start }: Token): Macro | undefined {
    if (text === "__LINE__") return { name: text, replacement: String(this.lineAt(start)) };
    if (text === "__COUNTER__") return { name: text, replacement: String(this.counter++) };
    return this.lookup(text);
  }

  private step(token: Token, input: Input, output: Token[], depth: number): void {
    const macro = token.kind === "word" ? this.macroAt(token) : undefined;
    const invocation = macro && !cameThrough(token.chain, macro.name) ? this.read(macro, token, input) : undefined;
    if (invocation) input.unread(this.substitute(invocation, depth));
    else output.push(token);
  }

  private spend(tokens: number): void {
    this.spentOnFile += tokens;
    this.spentOnInvocation += tokens;
    if (this.spentOnInvocation > LIMITS.tokensPerExpansion || this.spentOnFile > LIMITS.expandedTokensPerFile) {
      throw new OverBudget();
    }
  }

  private read(macro: Macro, name: Token, input: Input): Invocation | undefined {
    if (!macro.parameters) return { macro, at: name, args: [] };
    if (input.peek()?.text !== "(") return undefined;
    const lastArgument = macro.variadic ? macro.parameters.length - 1 : Infinity;
    const taken: Token[] = [];
    const args: Token[][] = [[]];
    for (let depth = 0, token; (token = input.next());) {
      this.spend(1);
      taken.push(token);
      if (token.text === "(" && depth++ === 0) continue;
      if (token.text === ")" && --depth === 0) {
        if (args.length > Math.max(macro.parameters.length, 1)) break;
        const at = copyOf(name);
        at.end = Math.max(name.end, token.end);
        return { macro, at, args };
      }
      if (token.text === "," && depth === 1 && args.length <= lastArgument) args.push([]);
      else args.at(-1)?.push(token);
    }
    input.unread(taken);
    return undefined;
  }

  private expandArgument(argument: Token[], depth: number): Token[] {
    const input = new Input(argument);
    const output: Token[] = [];
    for (let token; (token = input.next());) this.step(token, input, output, depth + 1);
    return output;
  }

  private substitute({ macro, at, args }: Invocation, depth: number): Token[] {
    const chain = { name: macro.name, depth: (at.chain?.depth ?? 0) + 1, outer: at.chain };
    if (Math.max(chain.depth, depth) > LIMITS.macroDepth) throw new OverBudget();
    const origin = copyOf(at);
    [origin.inMacro, origin.chain] = [true, chain];
    const place = ({ kind, text }: Token): Token => standIn(kind, text, origin);
    const argumentFor = (token: Token | undefined): Token[] | undefined => {
      const index = token?.kind === "word" ? (macro.parameters?.indexOf(token.text) ?? -1) : -1;
      return index < 0 ? undefined : (args[index] ?? []);
    };
    const body = withOptionalParts(replacementOf(macro), Boolean(args[(macro.parameters?.length ?? 0) - 1]?.length));
    const output: Token[] = [];
    let hasLeftOperand = false;
    for (let index = 0; index < body.length; index++) {
      const token = body[index];
      if (!token || token.text === "##") continue;
      const pastes = body[index - 1]?.text === "##";
      const quoted = token.text === "#" ? argumentFor(body[index + 1]) : undefined;
      const argument = argumentFor(token);
      let piece: Token[];
      if (quoted) {
        piece = [place(makeToken("string", JSON.stringify(quoted.map(({ text }) => text).join(" ")), 0, 0))];
        index++;
      } else if (argument) {
        const raw = pastes || body[index + 1]?.text === "##";
        piece = (raw ? argument : this.expandArgument(argument, depth)).map((part) => repainted(part, chain));
      } else {
        piece = [place(token)];
      }
      this.spend(piece.length + 1);
      const [left, right] = [output.at(-1), piece[0]];
      if (pastes && hasLeftOperand && left?.text === "," && argument) {
        // GNU's `, ##__VA_ARGS__` drops the comma before an empty list, and pastes nothing.
        if (!right) output.pop();
      } else if (pastes && hasLeftOperand && left && right) {
        this.spend(left.text.length + right.text.length);
        output.pop();
        piece = [...tokenize(left.text + right.text, { directives: false }).map(place), ...piece.slice(1)];
      }
      hasLeftOperand = piece.length > 0 || (pastes && hasLeftOperand);
      for (const part of piece) output.push(part);
    }
    if (output[0]) output[0].startsLine = at.startsLine;
    return output;
  }
}

/** An argument's word may not expand the macro that it was passed to, nor one that it was already barred from. */
function repainted(token: Token, chain: ExpansionChain): Token {
  const barred = cameThrough(token.chain, token.text);
  const copy = copyOf(token);
  copy.chain = barred ? { name: token.text, depth: chain.depth, outer: chain } : chain;
  return copy;
}

/** Resolves each `__VA_OPT__(...)`. */
function withOptionalParts(body: Token[], hasVariadicArguments: boolean): Token[] {
  const index = body.findIndex((token) => token.text === "__VA_OPT__");
  if (index < 0) return body;
  const close = closerOf(body, index + 1);
  const kept = hasVariadicArguments ? body.slice(index + 2, close) : [];
  return [...body.slice(0, index), ...kept, ...withOptionalParts(body.slice(close + 1), hasVariadicArguments)];
}
