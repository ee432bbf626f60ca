import { copyWith } from "../../core/collections.js";
import { type Directive, guardsOwnDefinition, type Macro } from "./directive.js";
import type { MacroLookup } from "./expander.js";
import { evaluateTest } from "./if-test.js";
import { LIMITS } from "./source-limits.js";
import type { Condition } from "./token.js";

interface Group {
  outer: Arm;
  /** Earlier tests of this group, which must all have failed. */
  failed: string[];
  defaultTaken: boolean;
  certainlyTaken: boolean;
  /** `#ifndef X`, `#define X`: its arm is read, though a build that defines `X` skips it. */
  givesDefault: boolean;
}

interface Arm {
  /** No build compiles it. */
  dead: boolean;
  condition: Condition | undefined;
}

export function negated(test: string): string {
  return test.startsWith("!") ? test.slice(1) : `!${test}`;
}

/** `! defined X` becomes the negation of `defined X`; any other test is opaque. */
function asTest(text: string): string {
  const [, not, simple] = /^(! )?((?:defined )?\w+)$/.exec(text) ?? [];
  if (simple === undefined) return `(${text})`;
  return not ? negated(simple) : simple;
}

/** Whether no build compiles both. */
export function areExclusive(first: Condition | undefined, second: Condition | undefined): boolean {
  return first?.tests.some((test) => second?.tests.includes(negated(test))) ?? false;
}

/** Follows one file's directives in order: which arm is open, and which macros the file has defined so far. */
export class DirectiveState {
  /** Undefined marks an `#undef`. */
  readonly ownMacros = new Map<string, Macro | undefined>();
  /** Whether a test was past a limit, or a condition had more tests than are kept. */
  isCutShort = false;
  private readonly certain = new Set<string>();
  private readonly groups: Group[] = [];
  private guardName: string | undefined;
  private arm: Arm = { dead: false, condition: undefined };

  /** `isFixed` says of a name that no build gives it another meaning than `outside` does, or defines it at all. */
  constructor(
    private readonly outside: MacroLookup,
    private readonly isFixed: (name: string) => boolean = () => false,
  ) {}

  readonly lookup: MacroLookup = (name) => (this.ownMacros.has(name) ? this.ownMacros.get(name) : this.outside(name));

  /** Whether every build has this definition of the macro here. */
  readonly isCertain = (name: string): boolean =>
    this.ownMacros.has(name) ? this.certain.has(name) : this.outside(name)?.certain === true || this.isFixed(name);

  get dead(): boolean {
    return this.arm.dead;
  }

  get condition(): Condition | undefined {
    return this.arm.condition;
  }

  get isDefault(): boolean {
    return !this.arm.dead && (this.arm.condition?.isDefault ?? true);
  }

  apply(directive: Directive, next: Directive | undefined): void {
    switch (directive.kind) {
      case "if": {
        const isGuard =
          next?.kind === "define" && guardsOwnDefinition(directive, next) && !this.lookup(next.macro.name);
        // The first is the include guard, which leaves all but its own macro certain.
        const givesDefault = isGuard && this.guardName !== undefined && !this.isFixed(next.macro.name);
        this.guardName ??= isGuard ? next.macro.name : "";
        this.groups.push({ outer: this.arm, failed: [], defaultTaken: false, certainlyTaken: false, givesDefault });
        return this.enterArm(isGuard ? "1" : directive.test);
      }
      case "elif":
        return this.enterArm(directive.test);
      case "else":
        return this.enterArm("1");
      case "endif":
        this.arm = this.groups.pop()?.outer ?? this.arm;
        return;
      case "define":
        return this.change(directive.macro.name, directive.macro);
      case "undef":
        return this.change(directive.name, undefined);
    }
  }

  /** Another platform's arm changes only what the default build leaves undefined. */
  private change(name: string, macro: Macro | undefined): void {
    if (this.dead) return;
    const isAlways = !this.condition && name !== this.guardName && !this.groups.some((group) => group.givesDefault);
    if (macro && isAlways) this.certain.add(name);
    else this.certain.delete(name);
    if (this.isDefault) this.ownMacros.set(name, macro);
    else if (macro ? !this.lookup(name) : this.ownMacros.get(name)?.dormant)
      this.ownMacros.set(name, macro && copyWith(macro, { dormant: this.condition?.tests ?? [] }));
  }

  private enterArm(test: string): void {
    const group = this.groups.at(-1);
    if (!group) return;
    const { value, certain, isCutShort } = evaluateTest(test, this.lookup, this.isCertain);
    const outer = group.outer.condition;
    const own = certain ? group.failed : [...group.failed, asTest(test)];
    const isDefault = value !== 0 && !group.defaultTaken && (outer?.isDefault ?? true);
    const tests = [...(outer?.tests ?? []), ...own].slice(-LIMITS.nesting);
    this.isCutShort ||= isCutShort === true || (outer?.tests.length ?? 0) + own.length > LIMITS.nesting;
    this.arm = {
      dead: group.outer.dead || group.certainlyTaken || (certain && value === 0),
      condition: own.length > 0 ? { tests, isDefault } : outer,
    };
    if (!certain) group.failed = [...group.failed, negated(asTest(test))].slice(-LIMITS.nesting);
    group.defaultTaken ||= value !== 0;
    group.certainlyTaken ||= certain && value !== 0;
  }
}
