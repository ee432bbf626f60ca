import { ByteReader, ByteWriter, holdsNumber, type PackedData } from "./bytes.js";
import type { Body, MemberInitializer } from "./code.js";
import { type FieldType, type Packable, type RecordLayout, RECORDS } from "./records.js";

/**
 * Most bodies are never looked at, and as objects they would fill the heap many times over. So they are kept as
 * bytes and unpacked on demand.
 *
 * The code for each record is generated from its layout. A loop over the fields would see objects of every shape,
 * which V8 makes several times slower. No text of a repository gets into that code.
 */

/** Where a value of type T starts in its file's packed data. */
export type Packed<T> = number & { readonly packs?: T };

type Writers = { [Key in keyof Packable]: (writer: ByteWriter, value: Packable[Key]) => void };
type Readers = { [Key in keyof Packable]: (reader: ByteReader) => Packable[Key] };

const callFor = (type: FieldType): string => type.replace("[]", "List");

/**
 * A record starts with a number that is 0 if it is absent. Otherwise that holds its kind, counted from 1, and above
 * the kind a bit for each flag.
 */
function codeOf({ fields, kinds = { "": {} } }: RecordLayout): { write: string; read: string } {
  const variants = Object.entries(kinds);
  const kindBits = 32 - Math.clz32(variants.length);
  const cases = variants.map(([kind, own], index) => {
    const heads = [String(index + 1)];
    const writes: string[] = [];
    const reads = kind ? [`kind: "${kind}"`] : [];
    for (const [field, type] of Object.entries({ ...fields, ...own })) {
      const bit = 1 << (kindBits + heads.length - 1);
      if (type === "flag") heads.push(`(value.${field} ? ${bit} : 0)`);
      else if (type === "start") writes.push("io.span(value.start, value.end)");
      else if (type === "text") writes.push(`io.text(value.${field})`);
      else if (type !== "end") writes.push(`${callFor(type)}(io, value.${field})`);
      const isPlain = type === "start" || type === "end" || type === "text";
      reads.push(
        `${field}: ${type === "flag" ? `head & ${bit} ? true : undefined` : isPlain ? `io.${type}()` : `${callFor(type)}(io)`}`,
      );
    }
    return {
      write: `${kind ? `case "${kind}"` : "default"}: io.number(${heads.join(" | ")}); ${writes.join("; ")}; return;`,
      read: `case ${index + 1}: return { ${reads.join(", ")} };`,
    };
  });
  return {
    write: `if (value === undefined) return io.number(0); switch (value.kind) { ${cases.map(({ write }) => write).join("\n")} }`,
    read: `const head = io.number(); switch (head & ${(1 << kindBits) - 1}) { ${cases.map(({ read }) => read).join("\n")} }`,
  };
}

/** A list starts with 0 if it is absent, and else with its length and one. */
const listCodeOf = (item: string): { write: string; read: string } => ({
  write: `io.number(value === undefined ? 0 : value.length + 1);
    if (value !== undefined) for (let index = 0; index < value.length; index++) ${item}(io, value[index]);`,
  read: `const length = io.number() - 1;
    if (length < 0) return undefined;
    const items = new Array(length);
    for (let index = 0; index < length; index++) items[index] = ${item}(io);
    return items;`,
});

function generate(side: "write" | "read"): unknown {
  const bodies = [
    ...Object.entries(RECORDS).map(([name, layout]) => ({ name, ...codeOf(layout) })),
    { name: "text", write: "io.text(value);", read: "return io.text();" },
  ].flatMap((record) => [record, { name: `${record.name}List`, ...listCodeOf(record.name) }]);
  const functions = bodies.map(
    (body) => `function ${body.name}(io${side === "write" ? ", value" : ""}) { ${body[side]} }`,
  );
  return (
    new Function(
      `${functions.join("\n")}\nreturn { mentions: textList, ${Object.keys(RECORDS).join()} };`,
    ) as () => unknown
  )();
}

const WRITERS = generate("write") as Writers;
const READERS = generate("read") as Readers;

export class Packer {
  private readonly writer = new ByteWriter();

  pack<Key extends keyof Packable>(record: Key, value: Packable[Key]): Packed<Packable[Key]> {
    const { writer } = this;
    const start = writer.length;
    writer.origin = 0;
    WRITERS[record](writer, value);
    return start;
  }

  finish(): PackedData {
    return this.writer.finish();
  }
}

export function unpack<Key extends keyof Packable>(
  data: PackedData,
  record: Key,
  at: Packed<Packable[Key]>,
): Packable[Key] {
  return READERS[record](new ByteReader(data, at));
}

/** Whether a packed list holds the string at this index of `data.strings`, without unpacking it. */
export function listHolds(data: PackedData, list: Packed<string[]>, stringIndex: number): boolean {
  return holdsNumber(data.bytes, list, stringIndex + 1);
}

/** A body's member initializers come first, so its block need not be unpacked for them. */
export function unpackInitializers(data: PackedData, body: Packed<Body>): MemberInitializer[] {
  const reader = new ByteReader(data, body);
  reader.number();
  return Array.from({ length: reader.number() - 1 }, () => READERS.memberInitializer(reader));
}
