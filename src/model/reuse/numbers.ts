/** A list of whole numbers that grows as it is written to, and reads as 0 beyond that. */
export class Numbers {
  private values = new Int32Array(1024);

  at(index: number): number {
    return index < this.values.length ? (this.values[index] ?? 0) : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.values.length) {
      const grown = new Int32Array(index * 2);
      grown.set(this.values);
      this.values = grown;
    }
    this.values[index] = value;
  }
}
