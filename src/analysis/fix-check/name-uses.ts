import { type Name, type Node, type Parameter, spellName, type TypeSyntax } from "../../frontend/facts/code.js";
import type { ExpressionOf, LocalVariable } from "../../frontend/facts/code.js";
import { type Code, contains, walkAll } from "../../frontend/facts/walk.js";
import type { Span } from "../../frontend/syntax/token.js";
import type { Routine } from "../../model/evaluate/routine.js";
import type { Location } from "../../model/files/source-file.js";
import type { Program } from "../../model/program.js";
import { type NameSymbol, qualifiedName } from "../../model/symbols/symbols.js";

/** A name in some code, with what it means there. */
export interface NameUse {
  spelling: string;
  at: Location;
  /** The full name of what it refers to. Empty for a local, which only its declaration tells from its namesakes. */
  entity: string;
  /** None for a name from outside the repository. */
  declarations: Location[];
  /** It cannot compile, or no longer reaches the object: a type that a variable hides, a local that a lambda lacks. */
  isLost: boolean;
}

interface BlockName {
  name: string;
  declaration: Span;
  scope: Span;
  isAutomatic: boolean;
}

interface Written {
  name: Name;
  start: number;
  isType: boolean;
}

/** The names that one routine's code declares and uses. It takes no evaluation, so unevaluated operands are among them. */
class Spellings {
  readonly declared: BlockName[] = [];
  readonly used: Written[] = [];
  readonly lambdas: ExpressionOf<"lambda">[] = [];

  constructor({ head: { code, definition } }: Routine) {
    if (definition) this.addParameters(definition.signature.parameters, definition.fact);
    walkAll(code, (node, parent) => this.visit(node, parent ?? node));
  }

  private visit(node: Code, parent: Code): void {
    if (node.kind === "name") this.used.push({ name: node, start: node.start, isType: false });
    else if (node.kind === "declaration") for (const variable of node.variables) this.addVariable(variable, parent);
    else if (node.kind === "prototype")
      this.declared.push({
        name: node.name,
        declaration: node,
        scope: { start: node.end, end: parent.end },
        isAutomatic: false,
      });
    else if (node.kind === "range-for") this.addVariable(node.variable, node.body);
    else if (node.kind === "new" || node.kind === "cast" || node.kind === "construct") this.addType(node.type, node);
    else if (node.kind === "try")
      for (const { parameter, body } of node.handlers) this.addParameters(parameter ? [parameter] : [], body);
    else if (node.kind === "lambda") {
      this.lambdas.push(node);
      this.addParameters(node.parameters, node.body);
      for (const { name, value } of node.captures)
        if (value) this.declared.push({ name, declaration: value, scope: node.body, isAutomatic: false });
    }
  }

  private addParameters(parameters: Parameter[], scope: Span): void {
    for (const each of parameters) this.declared.push({ name: each.name, declaration: each, scope, isAutomatic: true });
  }

  private addVariable(variable: LocalVariable, around: Span): void {
    this.addType(variable.type, variable.typeSpan);
    const scope = { start: Math.max(around.start, variable.nameSpan.end), end: around.end };
    const isAutomatic = !variable.specifiers.some((word) => /^(static|thread_local|extern|constexpr)$/.test(word));
    for (const name of variable.bindings ?? [variable.name])
      this.declared.push({ name, declaration: variable, scope, isAutomatic });
  }

  private addType(type: TypeSyntax, at: Node, isType = true): void {
    if ("to" in type) return this.addType(type.to, at, isType);
    if (type.kind !== "named") return;
    this.used.push({ name: type.name, start: at.start, isType });
    // A template argument may be a value.
    for (const argument of type.name.args ?? []) this.addType(argument, at, false);
  }

  localFor({ name, start }: Written): BlockName | undefined {
    if (name.qualifier) return undefined;
    return this.declared.findLast((each) => each.name === name.name && contains(each.scope, { start, end: start }));
  }

  /** Whether each lambda between a local and a use of it refers to that very object. */
  reaches({ start }: Written, { name, declaration, isAutomatic }: BlockName): boolean {
    const between = this.lambdas.filter(
      (lambda) => contains(lambda.body, { start, end: start }) && !contains(lambda, declaration),
    );
    const refers = ({ captures, defaultCapture }: ExpressionOf<"lambda">): boolean =>
      captures.find((each) => each.name === name)?.byReference ?? defaultCapture === "&";
    return !isAutomatic || between.every(refers);
  }
}

function declarationsOf(symbol: NameSymbol): Location[] {
  if (symbol.kind === "namespace") return [];
  const entries = "declarations" in symbol ? symbol.declarations : [symbol.entry];
  return entries.map(({ file, fact }) => file.at(fact));
}

const fullNameOf = (symbol: NameSymbol): string =>
  qualifiedName("parent" in symbol ? symbol : { name: symbol.entry.fact.name, parent: symbol.entry.scope });

/** Each name in a routine, and in the lambdas inside it. */
export function nameUsesIn({ lookup }: Program, routine: Routine): NameUse[] {
  const { file, head } = routine;
  const spellings = new Spellings(routine);
  return spellings.used.map((written) => {
    const { name, start, isType } = written;
    const use = { spelling: spellName(name), at: file.at({ start, end: start }) };
    const local = spellings.localFor(written);
    if (local) {
      const isLost = isType || !spellings.reaches(written, local);
      return { ...use, entity: "", declarations: [file.at(local.declaration)], isLost };
    }
    const { symbols } = lookup.find(name, { ...head.site, offset: start });
    return {
      ...use,
      entity: symbols[0] ? fullNameOf(symbols[0]) : use.spelling,
      declarations: symbols.flatMap(declarationsOf),
      isLost: isType && symbols.some(({ kind }) => kind === "variable" || kind === "function"),
    };
  });
}
