/** Numbers and texts as bytes. A number takes seven bits a byte, and a text is its index in a table. */

export interface PackedData {
  bytes: Uint8Array;
  strings: string[];
}

export class ByteWriter {
  length = 0;
  /** The start that was last written. Offsets are stored as their distance from it. */
  origin = 0;
  private bytes = new Uint8Array(4096);
  private readonly strings = new Map<string, number>();

  finish(): PackedData {
    return { bytes: this.bytes.slice(0, this.length), strings: [...this.strings.keys()] };
  }

  number(value: number): void {
    if (this.length + 8 > this.bytes.length) this.grow();
    const { bytes } = this;
    for (; value >= 128; value >>>= 7) bytes[this.length++] = (value & 127) | 128;
    bytes[this.length++] = value;
  }

  private grow(): void {
    const grown = new Uint8Array(this.bytes.length * 4);
    grown.set(this.bytes);
    this.bytes = grown;
  }

  /** A record's head, and its span. */
  placed(head: number, start: number, end: number): void {
    const distance = start - this.origin;
    const length = end - start;
    this.origin = start;
    this.number(head);
    this.number((distance << 1) ^ (distance >> 31));
    this.number((length << 1) ^ (length >> 31));
  }

  text(text: string): void {
    let index = this.strings.get(text);
    if (index === undefined) this.strings.set(text, (index = this.strings.size));
    this.number(index);
  }
}

export class ByteReader {
  private origin = 0;
  private readonly bytes: Uint8Array;
  private readonly strings: string[];

  constructor(
    { bytes, strings }: PackedData,
    private position: number,
  ) {
    this.bytes = bytes;
    this.strings = strings;
  }

  number(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.position++] ?? 0;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  start(): number {
    return (this.origin = this.end());
  }

  end(): number {
    const folded = this.number();
    return this.origin + ((folded >> 1) ^ -(folded & 1));
  }

  text(): string | undefined {
    return this.strings[this.number()];
  }
}
