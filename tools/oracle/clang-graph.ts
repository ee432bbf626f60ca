// Links the compiled units into one graph of calls between the functions that the repository writes.
import { relative, sep } from "node:path";
import { remembered } from "../../src/core/collections.js";
import type { IrFunction, Module, Position } from "./llvm-ir.js";

/**
 * `path:line name`. All instances of a template have one key. Each number in the name is a `#`, since `__COUNTER__`
 * counts through a whole unit, and the model reads a file at a time.
 */
export type Key = string;

export const withoutNumbers = (name: string): string => name.replace(/\d+/g, "#");
export const keyOf = (path: string, line: number, name: string): Key => `${path}:${line} ${withoutNumbers(name)}`;
export const pathOf = (key: Key): string => key.replace(/:\d+ .*/, "");
export const nameOf = (key: Key): string => key.replace(/^.*?:\d+ /, "");

export interface ClangEdge {
  line: number;
  /** Only `direct` calls are measured. A `library` call goes through code from outside, such as `std::sort`. */
  way: "direct" | "unwinding" | "library";
}

const WAYS: ClangEdge["way"][] = ["direct", "unwinding", "library"];
const worse = (first: ClangEdge["way"], second: ClangEdge["way"]): ClangEdge["way"] =>
  WAYS.indexOf(first) > WAYS.indexOf(second) ? first : second;

interface Linked {
  key: Key | undefined;
  isOutside: boolean;
  calls: { callee: Linked; line: number; unwinding?: true }[];
}

export class ClangGraph {
  /** Whether each static is dynamic, in any unit or instance. */
  readonly statics = new Map<Key, boolean>();
  private readonly instances = new Map<Key, Linked[]>();

  constructor(
    modules: Module[],
    private readonly root: string,
    private readonly holds: (path: string) => boolean,
  ) {
    const external = new Map<string, Linked>();
    const defined = new Set<Linked>();
    const blank = (): Linked => ({ key: undefined, isOutside: false, calls: [] });
    for (const { symbols, statics } of modules) {
      // Each program has a `main` of its own, and may have other namesakes: a unit's own definition comes first.
      const nodes = symbols.map(({ mangled, isInternal, definition }) => {
        const shared = isInternal ? blank() : remembered(external, mangled, blank);
        const isNamesake = definition && defined.has(shared) && shared.key !== this.keyAt(definition.at);
        return isNamesake ? blank() : shared;
      });
      symbols.forEach(({ definition }, index) => {
        const node = nodes[index];
        if (!definition || !node || defined.has(node)) return;
        defined.add(node);
        this.define(node, definition, nodes);
      });
      for (const each of statics) {
        const key = this.keyAt(each);
        if (key) this.statics.set(key, each.isDynamic || Boolean(this.statics.get(key)));
      }
    }
  }

  get functions(): Key[] {
    return [...this.instances.keys()];
  }

  has(key: Key): boolean {
    return this.instances.has(key) || this.statics.has(key);
  }

  /** What a function calls. Calls by implicit and defaulted members count as their caller's. */
  calleesOf(caller: Key, isDefaulted: (key: Key) => boolean): Map<Key, ClangEdge> {
    const edges = new Map<Key, ClangEdge>();
    const own = this.instances.get(caller) ?? [];
    const seen = new Map<Linked, ClangEdge["way"]>();
    const visit = (node: Linked, way: ClangEdge["way"], line: number | undefined): void => {
      for (const call of node.calls) {
        const { callee } = call;
        const next = worse(way, callee.isOutside ? "library" : call.unwinding ? "unwinding" : "direct");
        const earlier = seen.get(callee);
        if (earlier && worse(earlier, next) === next) continue;
        seen.set(callee, next);
        if (!callee.key || isDefaulted(callee.key)) visit(callee, next, line ?? call.line);
        else if (worse(edges.get(callee.key)?.way ?? "library", next) !== next || !edges.has(callee.key))
          edges.set(callee.key, { way: next, line: line ?? call.line });
      }
    };
    for (const node of own) visit(node, "direct", undefined);
    // Clang makes several functions of one constructor or destructor, which call one another.
    edges.delete(caller);
    return edges;
  }

  private define(node: Linked, { at, calls }: IrFunction, nodes: Linked[]): void {
    node.key = this.keyAt(at);
    node.isOutside = at !== undefined && node.key === undefined;
    node.calls = calls.flatMap((call) => {
      const callee = nodes[call.callee];
      return callee ? { ...call, callee } : [];
    });
    if (node.key) remembered(this.instances, node.key, () => []).push(node);
  }

  private keyAt(at: Position | undefined): Key | undefined {
    const path = at && relative(this.root, at.file).replaceAll(sep, "/");
    return at && path && this.holds(path) ? keyOf(path, at.line, at.name) : undefined;
  }
}
