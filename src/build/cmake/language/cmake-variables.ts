import { remembered } from "../../../core/collections.js";
import { OUTSIDE } from "../virtual-paths.js";
import type { Configurations } from "../values/configurations.js";
import { and, type Guard, NEVER, not, or } from "../values/guard.js";
import { choice, guarded, type Value, valueOf, whereAny } from "../values/guarded-list.js";
import { ValueTable } from "./value-table.js";

/** A name that nothing sets and that is spelled like this may be given with `-D`, or by another platform. */
const SETTING = /^(?!ARG[VNC]\d*$|CMAKE_MATCH_)[A-Z]\w*[A-Z\d]$/;

/** What a variable's name means: the present scope first, then the cache, then what a package may have set. */
export class Variables {
  scope: ValueTable;
  readonly cache: ValueTable;
  readonly environmentTable: ValueTable;
  /** Where each outside package is there, by its name in upper case. */
  private readonly packages = new Map<string, Guard>();
  private readonly unknowns = new Map<string, string>();

  constructor(private readonly configurations: Configurations) {
    this.scope = new ValueTable(configurations);
    this.cache = new ValueTable(configurations);
    this.environmentTable = new ValueTable(configurations);
  }

  get(name: string): Value {
    const value = this.scope.get(name);
    if (!this.cache.knows(name)) return value.length > 0 || this.scope.knows(name) ? value : this.fromPackage(name);
    const isSet = whereAny(value);
    if (this.configurations.truthOf(isSet) === "always") return value;
    return [...value, ...guarded(this.cache.get(name), not(isSet))];
  }

  set(name: string, value: Value): void {
    this.scope.set(name, value);
  }

  setText(name: string | undefined, text: string): void {
    if (name !== undefined) this.set(name, valueOf(text));
  }

  setUnknown(name: string | undefined): void {
    this.setText(name, this.configurations.unknown());
  }

  append(name: string, value: Value): void {
    if (this.cache.knows(name) || !this.scope.knows(name)) this.set(name, this.get(name));
    this.scope.append(name, value);
  }

  /** Where a variable that the build files never set comes from outside. */
  whereGiven(name: string): Guard {
    const isKnown = this.scope.knows(name) || this.cache.knows(name);
    return isKnown || !SETTING.test(name) ? NEVER : this.configurations.optionally(name);
  }

  /** The real environment is never read: a variable is unset by default, and could be anything. */
  environment(name: string): Value {
    if (this.environmentTable.knows(name)) return this.environmentTable.get(name);
    return valueOf(this.unknownFor(`ENV{${name}}`), this.configurations.optionally(`ENV{${name}}`));
  }

  addPackage(name: string, isFound: Guard): void {
    const key = name.toUpperCase();
    this.packages.set(key, or(this.packages.get(key) ?? NEVER, and(this.configurations.path, isFound)));
  }

  /** The package that a name such as `ZLIB_LIBRARIES` or `Qt5::Core` belongs to. */
  packageOf(name: string): { name: string; isFound: Guard } | undefined {
    for (let length = Math.min(name.length, 40); length > 1 && this.packages.size > 0; length--) {
      if (/[a-z]/.test(name.charAt(length))) continue;
      const isFound = this.packages.get(name.slice(0, length).toUpperCase());
      if (isFound && (!/[A-Z]/.test(name.charAt(length)) || /[a-z\d]/.test(name.charAt(length - 1)))) {
        return { name: name.slice(0, length), isFound };
      }
    }
    return undefined;
  }

  private fromPackage(name: string): Value {
    const owner = name.includes("_") ? this.packageOf(name) : undefined;
    if (!owner) return [];
    if (name.endsWith("_FOUND")) return choice(and(owner.isFound, this.configurations.perhaps(name)), "TRUE", "FALSE");
    const isPath = /_(LIB|INCLUDE|LDFLAGS|LINK|DIR|ROOT|EXECUTABLE|TARGETS)/.test(name);
    const value = valueOf((isPath ? `${OUTSIDE}/${owner.name}/` : "") + this.unknownFor(name), owner.isFound);
    return this.configurations.live(value);
  }

  private unknownFor(name: string): string {
    return remembered(this.unknowns, name, () => this.configurations.unknown());
  }
}
