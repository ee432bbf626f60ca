import { BUILD_LIMITS } from "../../build-limits.js";

export interface WrittenArgument {
  /** Without its quotes or brackets. Escapes and variable references are still in it. */
  text: string;
  form: "unquoted" | "quoted" | "bracket";
}

export interface Invocation {
  /** In lower case. */
  name: string;
  args: WrittenArgument[];
  line: number;
}

/** A command. One that opens a block has a clause for itself, and one for each `elseif` and `else`. */
export interface Statement extends Invocation {
  clauses?: Clause[];
}

export interface Clause extends Invocation {
  body: Statement[];
}

export interface Script {
  statements: Statement[];
  /** The first fault. The statements before it are kept. */
  fault?: { line: number; reason: string };
}

const BLOCKS = new Set(["if", "foreach", "while", "function", "macro", "block"]);
const NAME = /[A-Za-z_]\w*[ \t]*\(/y;
const BRACKET = /\[=*\[/y;
const MAKE_VARIABLE = /\$\(\w*\)/y;

class SyntaxFault extends Error {}

class Scanner {
  line = 1;
  private index = 0;

  constructor(private readonly text: string) {}

  invocation(): Invocation | undefined {
    this.skipBlanks();
    if (this.index >= this.text.length) return undefined;
    const { line } = this;
    const start = this.match(NAME);
    if (!start) throw new SyntaxFault("a command is expected");
    this.index += start.length;
    const args: WrittenArgument[] = [];
    for (let nesting = 1; ;) {
      this.skipBlanks();
      const argument = this.argument();
      if (argument.form === "unquoted" && argument.text === "(") nesting++;
      if (argument.form === "unquoted" && argument.text === ")" && --nesting === 0) break;
      args.push(argument);
    }
    return { name: start.slice(0, -1).trimEnd().toLowerCase(), args, line };
  }

  private argument(): WrittenArgument {
    const first = this.text[this.index];
    if (first === undefined) throw new SyntaxFault("a parenthesis is not closed");
    if (first === "(" || first === ")") return { text: this.takeUpTo(this.index + 1), form: "unquoted" };
    if (first === '"') {
      const end = this.closingQuote(this.index, "");
      if (end === undefined) throw new SyntaxFault("a quotation is not closed");
      return { text: this.takeUpTo(end + 1).slice(1, -1), form: "quoted" };
    }
    const bracketed = this.bracketed();
    if (bracketed !== undefined) return { text: bracketed, form: "bracket" };
    return { text: this.takeUpTo(this.endOfUnquoted()), form: "unquoted" };
  }

  /** For the sake of old scripts, `-Da="b c"` and `$(NAME)` are each one argument. */
  private endOfUnquoted(): number {
    let end = this.index;
    for (let character; (character = this.text[end]) && !" \t\r\n()#".includes(character);) {
      if (character === "\\") end += 2;
      else if (character === "$") end += this.match(MAKE_VARIABLE, end)?.length ?? 1;
      else if (character !== '"') end++;
      else {
        const closing = this.closingQuote(end, "\n()#");
        if (closing === undefined) break;
        end = closing + 1;
      }
    }
    return end;
  }

  private closingQuote(opening: number, forbidden: string): number | undefined {
    for (let index = opening + 1, character; (character = this.text[index]); index++) {
      if (character === '"') return index;
      if (character === "\\") index++;
      else if (forbidden && character === "$") index += (this.match(MAKE_VARIABLE, index)?.length ?? 1) - 1;
      else if (forbidden.includes(character)) break;
    }
    return undefined;
  }

  private bracketed(): string | undefined {
    const opening = this.match(BRACKET);
    if (!opening) return undefined;
    const end = this.text.indexOf(opening.replaceAll("[", "]"), this.index + opening.length);
    if (end < 0) throw new SyntaxFault("a bracket is not closed");
    const whole = this.takeUpTo(end + opening.length);
    return whole.slice(opening.length, -opening.length).replace(/^\n/, "");
  }

  private skipBlanks(): void {
    for (let character; (character = this.text[this.index]) && " \t\r\n#".includes(character);) {
      this.index++;
      if (character === "\n") this.line++;
      if (character !== "#" || this.bracketed() !== undefined) continue;
      const end = this.text.indexOf("\n", this.index);
      this.index = end < 0 ? this.text.length : end;
    }
  }

  private match(pattern: RegExp, index = this.index): string | undefined {
    pattern.lastIndex = index;
    return pattern.exec(this.text)?.[0];
  }

  private takeUpTo(end: number): string {
    const taken = this.text.slice(this.index, end);
    for (let index = taken.indexOf("\n"); index >= 0; index = taken.indexOf("\n", index + 1)) this.line++;
    this.index = end;
    return taken;
  }
}

export function parseScript(text: string): Script {
  const scanner = new Scanner(text);
  const statements: Statement[] = [];
  const open: Required<Statement>[] = [];
  try {
    for (let invocation; (invocation = scanner.invocation());) {
      const { name } = invocation;
      const block = open.at(-1);
      const body = block?.clauses.at(-1)?.body ?? statements;
      if (BLOCKS.has(name)) {
        const statement = { ...invocation, clauses: [{ ...invocation, body: [] }] };
        body.push(statement);
        const { most, of } = BUILD_LIMITS.depth;
        if (open.push(statement) > most) throw new SyntaxFault(`there are more than ${most} ${of}`);
      } else if (name === "else" || name === "elseif") {
        if (block?.name !== "if") throw new SyntaxFault(`${name}() is outside if()`);
        block.clauses.push({ ...invocation, body: [] });
      } else if (name.startsWith("end") && BLOCKS.has(name.slice(3))) {
        if (open.pop()?.name !== name.slice(3)) throw new SyntaxFault(`${name}() closes nothing`);
      } else body.push(invocation);
    }
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    return { statements, fault: { line: scanner.line, reason: error.message } };
  }
  const unclosed = open.at(-1);
  return { statements, fault: unclosed && { line: unclosed.line, reason: `${unclosed.name}() is not closed` } };
}
