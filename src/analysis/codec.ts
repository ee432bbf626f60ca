import { crc32 } from "node:zlib";

const HEADER_BYTES = 8;

export interface Decoded<Data> {
  data: Data;
  bytes: Uint8Array;
}

/** A checksum, the length of the JSON, the JSON, then raw bytes. This is how results cross threads and rest on disk. */
export function encodeRecord(data: unknown, bytes: Uint8Array = new Uint8Array()): Uint8Array {
  const json = Buffer.from(JSON.stringify(data));
  const record = Buffer.concat([Buffer.alloc(HEADER_BYTES), json, bytes]);
  record.writeUInt32LE(json.length, 4);
  record.writeUInt32LE(crc32(record.subarray(4)), 0);
  return record;
}

/** Undefined when the record is damaged. The result shares no memory with it. */
export function decodeRecord<Data>(encoded: Uint8Array): Decoded<Data> | undefined {
  const record = Buffer.from(encoded.buffer, encoded.byteOffset, encoded.length);
  if (record.length < HEADER_BYTES || record.readUInt32LE(0) !== crc32(record.subarray(4))) return undefined;
  const end = HEADER_BYTES + record.readUInt32LE(4);
  return {
    data: JSON.parse(record.toString("utf8", HEADER_BYTES, end)) as Data,
    bytes: new Uint8Array(record.subarray(end)),
  };
}
