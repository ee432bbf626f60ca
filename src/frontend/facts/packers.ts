import type { ByteReader, ByteWriter } from "./bytes.js";
import { type FieldType, type RecordLayout, type Packable, RECORDS } from "./records.js";

/**
 * The code that packs and unpacks each record is generated from its layout. A loop over the fields would see objects of
 * every shape, which V8 makes several times slower. No text of a repository gets into that code.
 */

/** The call that writes a value, up to that argument, and the call that reads one. */
function callsFor(type: string): [write: string, read: string] {
  const name = type.replace("[]", "List");
  return name === "text" ? ["io.text(", "io.text()"] : [`${name}(io, `, `${name}(io)`];
}

/** The code for one field. `bit` is its own in the head. */
function fieldCodeOf(field: string, type: FieldType, bit: number): { test?: string; write?: string; read: string } {
  if (type === "start" || type === "end") return { read: `io.${type}()` };
  const unless = (read: string): string => `head & ${bit} ? ${read} : undefined`;
  if (type === "flag") return { test: `value.${field}`, read: unless("true") };
  const [write, read] = callsFor(type);
  return {
    test: `(${field}_ = value.${field}) !== undefined`,
    write: `if (${field}_ !== undefined) ${write}${field}_);`,
    read: unless(read),
  };
}

/** A record starts with its head: its kind, and above that a bit for each flag that is set and each field that is there. */
function codeOf({ fields, kinds = { "": {} } }: RecordLayout): { write: string; read: string } {
  const variants = Object.entries(kinds);
  const kindBits = 32 - Math.clz32(variants.length - 1);
  const cases = variants.map(([kind, own], index) => {
    const heads = [String(index)];
    const locals: string[] = [];
    const writes: string[] = [];
    const reads = kind ? [`kind: "${kind}"`] : [];
    for (const [field, type] of Object.entries({ ...fields, ...own })) {
      const bit = 1 << (kindBits + heads.length - 1);
      const { test, write, read } = fieldCodeOf(field, type, bit);
      if (test) heads.push(`(${test} ? ${bit} : 0)`);
      if (write) locals.push(`let ${field}_;`);
      writes.push(write ?? "");
      reads.push(`${field}: ${read}`);
    }
    const head = heads.join(" | ");
    const opening = "start" in fields ? `io.placed(${head}, value.start, value.end);` : `io.number(${head});`;
    return {
      write: `${kind ? `case "${kind}"` : "default"}: { ${locals.join(" ")} ${opening} ${writes.join(" ")} return; }`,
      read: `case ${index}: return { ${reads.join(", ")} };`,
    };
  });
  return {
    write: `switch (value.kind) { ${cases.map(({ write }) => write).join("\n")} }`,
    read: `const head = io.number(); switch (head & ${(1 << kindBits) - 1}) { ${cases.map(({ read }) => read).join("\n")} }`,
  };
}

/** A list starts with its length. */
const listCodeOf = (item: string): { write: string; read: string } => {
  const [write, read] = callsFor(item);
  return {
    write: `const { length } = value;
      io.number(length);
      for (let index = 0; index < length; index++) ${write}value[index]);`,
    read: `const length = io.number();
      const items = new Array(length);
      for (let index = 0; index < length; index++) items[index] = ${read};
      return items;`,
  };
};

/** An object with a function for each record. */
function compile(side: "write" | "read"): unknown {
  const bodies = [
    ...Object.entries(RECORDS).map(([name, layout]) => ({ name, ...codeOf(layout) })),
    ...[...Object.keys(RECORDS), "text"].map((name) => ({ name: `${name}List`, ...listCodeOf(name) })),
  ];
  const functions = bodies.map(
    (body) => `function ${body.name}(io${side === "write" ? ", value" : ""}) { ${body[side]} }`,
  );
  return (
    new Function(
      `${functions.join("\n")}\nreturn { mentions: textList, ${Object.keys(RECORDS).join()} };`,
    ) as () => unknown
  )();
}

export const WRITERS = compile("write") as {
  [Key in keyof Packable]: (writer: ByteWriter, value: Packable[Key]) => void;
};
export const READERS = compile("read") as { [Key in keyof Packable]: (reader: ByteReader) => Packable[Key] };
