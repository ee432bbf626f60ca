import { ByteReader, ByteWriter, holdsNumber, type PackedData } from "./bytes.js";
import type { Body, MemberInitializer } from "./code.js";
import { READERS, WRITERS } from "./packers.js";
import type { Packable } from "./records.js";

/**
 * Most bodies are never looked at, and as objects they would fill the heap many times over. So they are kept as
 * bytes and unpacked on demand.
 */

/** Where a value of type T starts in its file's packed data. */
export type Packed<T> = number & { readonly packs?: T };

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
  return holdsNumber(data.bytes, list, stringIndex);
}

/** A body's member initializers come first, so its block need not be unpacked for them. */
export function unpackInitializers(data: PackedData, body: Packed<Body>): MemberInitializer[] {
  const reader = new ByteReader(data, body);
  reader.number();
  return Array.from({ length: reader.number() }, () => READERS.memberInitializer(reader));
}
