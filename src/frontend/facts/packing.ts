import { ByteReader, ByteWriter, type PackedData } from "./bytes.js";
import { READERS, WRITERS } from "./packers.js";
import type { Packable } from "./records.js";

/**
 * Most bodies are never looked at, and as objects they would fill the heap many times over. So they are kept as
 * bytes and unpacked on demand. Compressed JSON and MessagePack each made a whole analysis over 15% slower.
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
