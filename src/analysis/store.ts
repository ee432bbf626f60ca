import { LRUCache } from "lru-cache";
import { type Decoded, decodeRecord, encodeRecord } from "./codec.js";
import { DiskCache } from "./disk-cache.js";

/** Encoded size of the records kept in memory: a few revisions of a large repository. */
const MEMORY_BYTES = 192 * 2 ** 20;

/** Records by key, in memory and, given a folder, on disk. Callers share them, and must not change them. */
export class Store {
  private readonly memory = new LRUCache<string, Decoded<unknown>>({ maxSize: MEMORY_BYTES });
  private readonly disk: DiskCache | undefined;

  constructor(folder?: string) {
    this.disk = folder === undefined ? undefined : new DiskCache(folder);
  }

  get<Data>(key: string): Decoded<Data> | undefined {
    return (this.memory.get(key) ?? this.remember(key, this.disk?.read(key))) as Decoded<Data> | undefined;
  }

  set<Data>(key: string, encoded: Uint8Array): Decoded<Data> {
    this.disk?.write(key, encoded);
    return this.remember(key, encoded) as Decoded<Data>;
  }

  /** Stores a record that is not encoded yet. It stays in memory as it is, so the caller estimates its size. */
  keep(key: string, record: Decoded<unknown>, size: number): void {
    this.disk?.write(key, encodeRecord(record.data, record.bytes));
    this.memory.set(key, record, { size: size + 1 });
  }

  /** Stores a record that will be read at most once, as a ledger is. It takes up memory only if there is no disk. */
  put(key: string, encoded: Uint8Array): void {
    this.memory.delete(key);
    if (this.disk) this.disk.write(key, encoded);
    else this.remember(key, encoded);
  }

  prune(): void {
    this.disk?.prune();
  }

  private remember(key: string, encoded: Uint8Array | undefined): Decoded<unknown> | undefined {
    const result = encoded && decodeRecord(encoded);
    if (result) this.memory.set(key, result, { size: encoded.length });
    return result;
  }
}
