import type { Evaluation } from "../evaluation.js";
import type { ValueTable } from "../language/value-table.js";
import { type Argument, concatenated, flattened, shifted } from "../values/alternatives.js";
import { not } from "../values/guard.js";
import { textsOf, type Value, valueOf, whereAny } from "../values/guarded-list.js";
import { type Commands, forEach, listOf, onFirst, onWords, sectionsOf, wordAfter } from "./command-forms.js";

function tableOf(cmake: Evaluation, kind: string, name: string): ValueTable | undefined {
  if (kind === "TARGET") return cmake.targetNamed(name)?.properties;
  if (kind === "DIRECTORY") return cmake.directories.get(cmake.sourcePath(name))?.properties;
  return cmake.propertiesOf(kind, kind === "SOURCE" ? cmake.sourcePath(name) : name);
}

/** Where it is not set, a property reads as `fallback`. Those of a target from outside are unknown. */
function propertyOf(cmake: Evaluation, kind: string, name: string, property: string, fallback?: string): Value {
  const isOfAlias = kind === "TARGET" && property === "ALIASED_TARGET";
  const isCached = kind === "CACHE" && property === "VALUE";
  const table = isOfAlias ? cmake.targets.get(name)?.properties : tableOf(cmake, kind, name);
  if (!table) return valueOf(cmake.configurations.unknown());
  const value = isCached ? cmake.variables.cache.get(name) : table.get(property);
  return fallback === undefined ? value : [...value, ...valueOf(fallback, not(whereAny(value)))];
}

function setProperty(cmake: Evaluation, kind: string, args: Argument[]): void {
  const split = args.findIndex(({ value }) => value[0]?.text === "PROPERTY");
  if (split < 0) return;
  const sections = sectionsOf(cmake, listOf(args.slice(0, split)), {
    flags: ["APPEND", "APPEND_STRING"],
    lists: ["DIRECTORY", "TARGET_DIRECTORY"],
  });
  const isUnnamed = kind === "GLOBAL" || (kind === "DIRECTORY" && sections.of("").length === 0);
  const change = onFirst((_, property, rest) => {
    const value = flattened(rest);
    forEach(cmake, isUnnamed ? valueOf("") : sections.of(""), (name) => {
      const isCached = kind === "CACHE" && property === "VALUE";
      const [table, key] = isCached ? [cmake.variables.cache, name] : [tableOf(cmake, kind, name), property];
      if (sections.has("APPEND")) table?.append(key, value);
      else
        table?.set(
          key,
          sections.has("APPEND_STRING") ? concatenated(cmake.configurations, table.get(key), value) : value,
        );
    });
  });
  change(cmake, args.slice(split + 1), kind);
}

/** `set_target_properties` and its like. */
function setProperties(cmake: Evaluation, kind: string, args: Argument[]): void {
  const { configurations } = cmake;
  const split = args.findIndex(({ value }) => value[0]?.text === "PROPERTIES");
  if (split < 0) return;
  const named = sectionsOf(cmake, listOf(args.slice(0, split)), { lists: ["DIRECTORY", "TARGET_DIRECTORY"] }).of("");
  for (let rest = args.slice(split + 1); rest.length > 0;) {
    cmake.spend(rest.length / 10);
    const keys = shifted(configurations, rest);
    const values = shifted(configurations, keys.rest);
    if (values.rest.length >= rest.length) return;
    rest = values.rest;
    forEach(cmake, flattened(keys.firsts), (property) => {
      forEach(cmake, kind === "DIRECTORY" ? valueOf("") : named, (name) => {
        tableOf(cmake, kind, name)?.set(property, flattened(values.firsts));
      });
    });
  }
}

function getProperty(cmake: Evaluation, [output = "", kind = "", ...words]: string[]): void {
  const { variables } = cmake;
  const property = wordAfter(words, "PROPERTY") ?? "";
  const name = words[0] === "PROPERTY" ? "" : (words[0] ?? "");
  const value = kind === "VARIABLE" ? variables.get(property) : propertyOf(cmake, kind, name, property);
  const isSet = whereAny(value);
  const asksIfSet = ["SET", "DEFINED"].includes(words.at(-1) ?? "");
  variables.set(output, asksIfSet ? [...valueOf("1", isSet), ...valueOf("0", not(isSet))] : value);
}

function getDirectoryProperty(cmake: Evaluation, [output = "", ...words]: string[]): void {
  const folder = wordAfter(words, "DIRECTORY") ?? "";
  const variable = wordAfter(words, "DEFINITION");
  const scope = cmake.directories.get(cmake.sourcePath(folder))?.scope;
  const value = variable ? scope?.get(variable) : propertyOf(cmake, "DIRECTORY", folder, words.at(-1) ?? "", "");
  cmake.variables.set(output, value ?? []);
}

export const PROPERTY_COMMANDS: Commands = {
  set_property: onFirst(setProperty),
  set_target_properties: (cmake, args) => setProperties(cmake, "TARGET", args),
  set_source_files_properties: (cmake, args) => setProperties(cmake, "SOURCE", args),
  set_directory_properties: (cmake, args) => setProperties(cmake, "DIRECTORY", args),
  get_property: onWords(getProperty),
  get_directory_property: onWords(getDirectoryProperty),
  get_target_property: onWords((cmake, [output = "", name = "", property = ""]) => {
    cmake.variables.set(output, propertyOf(cmake, "TARGET", name, property, `${output}-NOTFOUND`));
  }),
  get_source_file_property: onWords((cmake, [output = "", name = "", ...words]) => {
    cmake.variables.set(output, propertyOf(cmake, "SOURCE", name, words.at(-1) ?? "", "NOTFOUND"));
  }),
  get_cmake_property: (cmake, args) => {
    const { variables } = cmake;
    const [output = "", property = ""] = textsOf(listOf(args));
    const table =
      property === "VARIABLES" ? variables.scope : property === "CACHE_VARIABLES" ? variables.cache : undefined;
    const names = table && valueOf([...new Set(table.names())].filter((name) => !name.includes(" ")).join(";"));
    variables.set(output, names ?? propertyOf(cmake, "GLOBAL", "", property, "NOTFOUND"));
  },
};
