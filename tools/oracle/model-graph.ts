// The model's calls and statics, under the keys that clang's have.
import { append, remembered } from "../../src/core/collections.js";
import type { EventOf } from "../../src/model/evaluate/event.js";
import type { Routine } from "../../src/model/evaluate/routine.js";
import type { SourceFile } from "../../src/model/files/source-file.js";
import type { Program } from "../../src/model/program.js";
import { isEntry } from "../../src/model/symbols/scope-tree.js";
import type { FunctionDeclaration, VariableDeclaration } from "../../src/model/symbols/symbols.js";
import { type ClangGraph, type Key, keyOf } from "./clang-graph.js";

export class ModelGraph {
  readonly statics = new Map<Key, VariableDeclaration>();
  /** The calls of each function that clang compiled, in all its instances. */
  readonly calls = new Map<Key, EventOf<"call">[]>();
  readonly definitions = new Map<Key, FunctionDeclaration>();
  private readonly lineStarts = new Map<SourceFile, number[]>();

  constructor(
    program: Program,
    private readonly clang: ClangGraph,
  ) {
    const pending = new Set<Routine>();
    for (const entry of program.entries()) {
      const definition = isEntry(entry, "function") ? program.entities.functionOf(entry) : undefined;
      const variable = isEntry(entry, "variable") ? program.entities.variableOf(entry) : undefined;
      if (definition?.isDefinition && clang.has(this.keyOfDeclaration(definition))) {
        this.definitions.set(this.keyOfDeclaration(definition), definition);
        pending.add(program.routines.ofFunction(definition));
      } else if (variable && variable.symbol.storage !== "field" && clang.has(this.keyOfDeclaration(variable))) {
        if (variable.isDefinition || variable.initializer) pending.add(program.routines.ofInitializer(variable));
        if (variable.isDefinition || !this.statics.has(this.keyOfDeclaration(variable)))
          this.statics.set(this.keyOfDeclaration(variable), variable);
      }
    }
    for (const routine of pending) {
      const key = this.keyOfRoutine(routine);
      for (const nested of routine.withNested) pending.add(nested);
      if (!key || !clang.has(key)) continue;
      remembered(this.calls, key, () => []);
      for (const call of this.callsIn(routine)) {
        append(this.calls, key, call);
        if (call.callee) pending.add(call.callee);
      }
    }
  }

  /** Undefined for code that counts as its caller's: implicit and defaulted members, default arguments and so on. */
  keyOfRoutine({ kind, head: { definition, variable }, location }: Routine): Key | undefined {
    if (definition) return definition.is("default") ? undefined : this.keyOfDeclaration(definition);
    if (kind === "lambda") return keyOf(location.file.path, this.lineAt(location.file, location.start), "operator()");
    const declarations = kind === "initializer" && variable?.kind === "variable" ? variable.declarations : [];
    const own = declarations.find(({ file, fact }) => file === location.file && fact.nameSpan.end === location.end);
    return own && this.keyOfDeclaration(own);
  }

  /** Clang gives the line of the name, or that of the macro invocation which holds it. */
  keyOfDeclaration({ file, fact }: FunctionDeclaration | VariableDeclaration): Key {
    const last = this.lineAt(file, fact.nameSpan.end - 1);
    for (let line = last; line >= this.lineAt(file, fact.start); line--)
      if (this.clang.has(keyOf(file.path, line, fact.name))) return keyOf(file.path, line, fact.name);
    return keyOf(file.path, last, fact.name);
  }

  lineAt(file: SourceFile, offset: number): number {
    const starts = remembered(this.lineStarts, file, () => [...file.text.matchAll(/\n/g)].map(({ index }) => index));
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  }

  private callsIn(routine: Routine): EventOf<"call">[] {
    const parts = new Set([routine]);
    const calls: EventOf<"call">[] = [];
    for (const part of parts) {
      for (const call of part.eventsOf("call")) {
        if (call.timing === "thread" || call.timing === "exit") continue;
        if (call.callee && !this.keyOfRoutine(call.callee) && !call.dispatches) parts.add(call.callee);
        else calls.push(call);
      }
    }
    return calls;
  }
}
