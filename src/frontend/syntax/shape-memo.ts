const MOST_ENTRIES = 200_000;
const LONGEST_KEPT = 1000;

interface Entry<Value> {
  codes: string;
  value: Value;
}

function hashOf(codes: readonly number[]): number {
  let hash = 0;
  for (let index = 0; index < codes.length; index++) hash = (Math.imul(hash, 0x01000193) + (codes[index] ?? 0) + 1) | 0;
  return hash >> 1;
}

/** Values by the codes of some tokens. Nearly every search succeeds, and making a string to search by would cost the most.
 * Of two with one hash, the later stays. */
export class ShapeMemo<Value> {
  private readonly byHash = new Map<number, Entry<Value>>();

  get(codes: readonly number[]): Value | undefined {
    const entry = this.byHash.get(hashOf(codes));
    if (entry?.codes.length !== codes.length) return undefined;
    for (let index = 0; index < codes.length; index++)
      if (entry.codes.charCodeAt(index) !== codes[index]) return undefined;
    return entry.value;
  }

  set(codes: number[], value: Value): void {
    if (codes.length > LONGEST_KEPT) return;
    if (this.byHash.size > MOST_ENTRIES) this.byHash.clear();
    this.byHash.set(hashOf(codes), { codes: String.fromCharCode(...codes), value });
  }
}
