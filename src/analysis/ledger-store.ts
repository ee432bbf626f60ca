import { hash } from "node:crypto";
import { emptyLedger, type StoredLedger } from "../program/reuse/ledger.js";
import { versionOf } from "./code-version.js";
import { encodeRecord } from "./codec.js";
import type { Store } from "./store.js";
import type { Standard } from "../core/standard.js";

/** The latest ledger of each lineage, under one standard. */
export class LedgerStore {
  private readonly keys: string[];

  constructor(
    private readonly store: Store,
    lineages: readonly string[],
    standard: Standard,
  ) {
    this.keys = lineages.map(
      (lineage) => `${hash("sha256", JSON.stringify([versionOf("reports"), lineage, standard]))}.ledger`,
    );
  }

  /** That of the closest lineage that has one. */
  read(): StoredLedger {
    for (const key of this.keys) {
      const record = this.store.get<Omit<StoredLedger, "reads">>(key);
      if (record) return { ...record.data, reads: new Uint32Array(record.bytes.buffer) };
    }
    return emptyLedger();
  }

  write({ reads, ...data }: StoredLedger): void {
    const encoded = encodeRecord(data, new Uint8Array(reads.buffer));
    for (const key of this.keys) this.store.put(key, encoded);
  }
}
