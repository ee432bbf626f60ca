/**
 * Most bodies are never looked at, and as objects they would fill the heap many times over. So they are kept as
 * bytes and unpacked on demand.
 */

/** Where a value of type T starts in its file's packed data. */
export type Packed<T> = number & { readonly packs?: T };

export interface PackedData {
  bytes: Uint8Array;
  strings: string[];
}

/** A value starts with one varint: a tag in the low bits, and a number, string index or length above them. */
const TAGS = 8;
const [NUMBER, STRING, ARRAY, OBJECT, TRUE] = [0, 1, 2, 3, 4];

export class Packer {
  private bytes = new Uint8Array(4096);
  private length = 0;
  private readonly strings = new Map<string, number>();

  /** Takes JSON-like data with whole numbers from 0. Properties that are undefined or false are left out. */
  pack<T>(value: T): Packed<T> {
    const start = this.length;
    this.write(value);
    return start;
  }

  finish(): PackedData {
    return { bytes: this.bytes.slice(0, this.length), strings: [...this.strings.keys()] };
  }

  private write(value: unknown): void {
    if (typeof value === "number") return this.varint(value * TAGS + NUMBER);
    if (typeof value === "string") return this.varint(this.indexOf(value) * TAGS + STRING);
    if (Array.isArray(value)) {
      this.varint(value.length * TAGS + ARRAY);
      for (const item of value) this.write(item);
      return;
    }
    if (typeof value !== "object") return this.varint(TRUE);
    this.varint(OBJECT);
    for (const key in value) {
      const property = (value as Record<string, unknown>)[key];
      if (property === undefined || property === false) continue;
      this.varint(this.indexOf(key) + 1);
      this.write(property);
    }
    this.varint(0);
  }

  private indexOf(text: string): number {
    let index = this.strings.get(text);
    if (index === undefined) this.strings.set(text, (index = this.strings.size));
    return index;
  }

  private varint(value: number): void {
    if (this.length + 8 > this.bytes.length) {
      const grown = new Uint8Array(this.bytes.length * 2);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    for (; value >= 128; value >>>= 7) this.bytes[this.length++] = (value & 127) | 128;
    this.bytes[this.length++] = value;
  }
}

class Reader {
  constructor(
    private readonly data: PackedData,
    private position: number,
  ) {}

  varint(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.data.bytes[this.position++] ?? 0;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  value(): unknown {
    const head = this.varint();
    const payload = Math.floor(head / TAGS);
    switch (head % TAGS) {
      case NUMBER:
        return payload;
      case STRING:
        return this.data.strings[payload];
      case ARRAY: {
        const items: unknown[] = [];
        while (items.length < payload) items.push(this.value());
        return items;
      }
      case OBJECT: {
        const object: Record<string, unknown> = {};
        for (let key; (key = this.varint()) !== 0;) object[this.data.strings[key - 1] ?? ""] = this.value();
        return object;
      }
      default:
        return true;
    }
  }
}

export function unpack<T>(data: PackedData, at: Packed<T>): T {
  return new Reader(data, at).value() as T;
}

/** Whether a packed list holds the string at this index of `data.strings`, without unpacking it. */
export function listHolds(data: PackedData, list: Packed<string[]>, stringIndex: number): boolean {
  const reader = new Reader(data, list);
  for (let left = Math.floor(reader.varint() / TAGS); left > 0; left--) {
    if (reader.varint() === stringIndex * TAGS + STRING) return true;
  }
  return false;
}
