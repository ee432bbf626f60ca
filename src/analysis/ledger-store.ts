import { hash } from "node:crypto";
import { emptyLedger, type StoredLedger } from "../model/ledger/ledger.js";
import { versionOf } from "./code-version.js";
import { encodeRecord } from "./codec.js";
import type { Store } from "./store.js";

/** The latest ledger of each lineage, which is a series of related revisions such as the pushes to one pull request. */
export class LedgerStore {
  private readonly keys: string[];

  constructor(
    private readonly store: Store,
    lineages: readonly string[],
  ) {
    this.keys = lineages.map((lineage) => `${hash("sha256", JSON.stringify([versionOf("reports"), lineage]))}.ledger`);
  }

  /** The ledger of the first lineage that has one. The closest comes first. */
  read(): StoredLedger {
    for (const key of this.keys) {
      const record = this.store.get<Omit<StoredLedger, "reads">>(key);
      if (record) return { ...record.data, reads: new Uint32Array(record.bytes.buffer) };
    }
    return emptyLedger();
  }

  write(ledger: StoredLedger | undefined): void {
    if (!ledger) return;
    const { reads, ...data } = ledger;
    const encoded = encodeRecord(data, new Uint8Array(reads.buffer));
    for (const key of this.keys) this.store.put(key, encoded);
  }
}
