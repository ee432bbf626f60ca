/** A set of files, a bit each. */
export class FileSet {
  private readonly bits: Int32Array;

  constructor(fileCount: number) {
    this.bits = new Int32Array((fileCount >> 5) + 1);
  }

  has({ index }: { index: number }): boolean {
    return ((this.bits[index >> 5] ?? 0) & (1 << index)) !== 0;
  }

  add({ index }: { index: number }): void {
    this.bits[index >> 5] = (this.bits[index >> 5] ?? 0) | (1 << index);
  }

  addAll({ bits }: FileSet): void {
    for (let at = 0; at < bits.length; at++) this.bits[at] = (this.bits[at] ?? 0) | (bits[at] ?? 0);
  }

  meets({ bits }: FileSet): boolean {
    for (let at = 0; at < bits.length; at++) if (((this.bits[at] ?? 0) & (bits[at] ?? 0)) !== 0) return true;
    return false;
  }

  /** The indexes of its files, in order. */
  indexes(): number[] {
    const indexes: number[] = [];
    this.bits.forEach((word, at) => {
      for (let left = word; left !== 0; left &= left - 1) indexes.push(at * 32 + 31 - Math.clz32(left & -left));
    });
    return indexes;
  }
}
