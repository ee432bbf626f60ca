// Takes the functions, direct calls and globals out of LLVM's textual IR.
import { resolve } from "node:path";

export interface Position {
  file: string;
  line: number;
  /** Without its scope and its template arguments. */
  name: string;
}

export interface IrCall {
  /** An index into the module's symbols. */
  callee: number;
  line: number;
  /** It runs only while an exception unwinds the stack. */
  unwinding?: true;
}

export interface IrFunction {
  /** Absent for what the compiler wrote: an implicit member, a thunk. For a static's initializer, the static's. */
  at?: Position;
  calls: IrCall[];
}

export interface IrSymbol {
  mangled: string;
  isInternal?: boolean;
  definition?: IrFunction;
}

export interface Module {
  symbols: IrSymbol[];
  /** Those at namespace scope and static data members. */
  statics: (Position & { isDynamic: boolean })[];
}

const SYMBOL = String.raw`@("[^"]+"|[\w.$]+)`;
const DEFINE = new RegExp(String.raw`^define [^@]*${SYMBOL}\(`);
const GLOBAL = new RegExp(`^${SYMBOL} = `);
const ALIAS = new RegExp(`^${SYMBOL} = .*\\balias .*${SYMBOL}$`);
/** The callee is the first name that a parenthesis follows. In an indirect call that is a `%` name. */
const CALL = /^\s+(?:%\S+ = )?(?:tail |musttail )?(?:call|invoke) .*? ([@%])("[^"]+"|[\w.$]+)\(/;

function bareName(name: string): string {
  if (/^operator (?!new\b|delete\b|co_await)/.test(name)) return "operator cast";
  return /^operator(<=>|<<=?(?![\w(])|<=?|[^<]+)/.exec(name)?.[0] ?? name.replace(/<.*/, "");
}

/** The numbered nodes of debug information. */
class Metadata {
  private readonly nodes = new Map<string, string>();

  constructor(lines: string[]) {
    for (const line of lines) if (line.startsWith("!")) this.nodes.set(line.slice(0, line.indexOf(" ")), line);
  }

  node(id: string | undefined): string {
    return this.nodes.get(id ?? "") ?? "";
  }

  attachedTo(line: string): string {
    return this.node(/!dbg (!\d+)/.exec(line)?.[1]);
  }

  field(node: string, name: string): string | undefined {
    const match = new RegExp(`[( ]${name}: (?:"([^"]*)"|([^,)]+))`).exec(node);
    const unescaped = match?.[1]?.replace(/\\(\w\w)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return unescaped === undefined ? match?.[2] : Buffer.from(unescaped, "latin1").toString();
  }

  positionOf(node: string): Position | undefined {
    const [name, line] = [this.field(node, "name"), this.field(node, "line")];
    if (!name || !line || node.includes("DIFlagArtificial") || node.includes("DIFlagThunk")) return undefined;
    const file = this.node(this.field(node, "file"));
    const path = resolve(this.field(file, "directory") ?? "", this.field(file, "filename") ?? "");
    return { file: path, line: Number(line), name: bareName(name) };
  }
}

interface Block {
  lines: string[];
  /** Without the landing pads. */
  successors: string[];
}

/** Each instruction, and whether only unwinding reaches it. A `catch` handler is ordinary code. */
function instructionsOf(body: string[]): { text: string; unwinding: boolean }[] {
  let block: Block = { lines: [], successors: [] };
  const ordinary = new Set([block]);
  const blocks = new Map([["", block]]);
  for (const line of body) {
    const label = /^("[^"]+"|[\w.$-]+):/.exec(line)?.[1];
    if (label) {
      if (block.lines.length > 0) blocks.set(label, (block = { lines: [], successors: [] }));
    } else if (/^\s+to label /.test(line)) block.lines.push(`${block.lines.pop()}${line}`);
    else block.lines.push(line);
    if (line.includes("@__cxa_begin_catch(")) ordinary.add(block);
    for (const [, target = ""] of line.matchAll(/(?<!unwind )label %("[^"]+"|[\w.$-]+)/g))
      block.successors.push(target);
  }
  for (const { successors } of ordinary)
    for (const next of successors.flatMap((label) => blocks.get(label) ?? [])) ordinary.add(next);
  return [...blocks.values()].flatMap((each) => each.lines.map((text) => ({ text, unwinding: !ordinary.has(each) })));
}

export function readModule(text: string): Module {
  const lines = text.split("\n");
  const metadata = new Metadata(lines);
  const module: Module = { symbols: [], statics: [] };
  const indexes = new Map<string, number>();
  const indexOf = (mangled: string): number => {
    if (!indexes.has(mangled)) indexes.set(mangled, module.symbols.push({ mangled }) - 1);
    return indexes.get(mangled) ?? 0;
  };
  const define = (mangled: string, line: string, definition: IrFunction): void => {
    module.symbols[indexOf(mangled)] = { mangled, isInternal: /^(define|\S+ =) internal /.test(line), definition };
  };
  /** The dynamic statics whose initializers have not come yet. */
  const waiting = new Map<string, Position>();

  lines.forEach((line, index) => {
    if (line.startsWith("@")) {
      const [, alias, target] = ALIAS.exec(line) ?? [];
      if (alias && target) return define(alias, line, { calls: [{ callee: indexOf(target), line: 0 }] });
      const mangled = GLOBAL.exec(line)?.[1] ?? "";
      const at = metadata.positionOf(metadata.node(metadata.field(metadata.attachedTo(line), "var")));
      if (!at || /^"?_ZZ|\./.test(mangled)) return;
      const isDynamic = line.includes("sanitize_address_dyninit");
      module.statics.push({ ...at, isDynamic });
      if (isDynamic) waiting.set(mangled, at);
    }
    const mangled = DEFINE.exec(line)?.[1];
    if (!mangled) return;
    const body = lines.slice(index + 1, lines.indexOf("}", index));
    const calls = new Map<string, IrCall>();
    for (const { text: instruction, unwinding } of instructionsOf(body)) {
      const [, sigil, callee = ""] = CALL.exec(instruction) ?? [];
      if (sigil !== "@" || callee.startsWith("llvm.") || (calls.has(callee) && !calls.get(callee)?.unwinding)) continue;
      const callLine = Number(metadata.field(metadata.attachedTo(instruction), "line") ?? 0);
      calls.set(callee, { callee: indexOf(callee), line: callLine, unwinding: unwinding || undefined });
    }
    // A thunk and the wrapper of a thread-local variable have the position of what they stand for.
    let at = /^"?_ZT/.test(mangled) ? undefined : metadata.positionOf(metadata.attachedTo(line));
    if (mangled.startsWith("__cxx_global_var_init")) {
      // An initializer ends by storing into its variable, or by registering its destructor.
      const named = [...body.join().matchAll(new RegExp(SYMBOL, "g"))].map(([, name = ""]) => name);
      const variable = named.findLast((name) => waiting.has(name)) ?? "";
      at = waiting.get(variable);
      waiting.delete(variable);
    }
    define(mangled, line, { at, calls: [...calls.values()] });
  });
  return module;
}
