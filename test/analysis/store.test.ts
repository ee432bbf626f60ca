import { expect, test } from "@jest/globals";
import { encodeRecord } from "../../src/analysis/codec.js";
import { Store } from "../../src/analysis/store.js";
import { folderWith } from "../support/folder.js";

test("records of any size and script come back from disk, and later reads leave them as they are", () => {
  const folder = folderWith();
  const sizes = [0, 100, 2 ** 20 - 14, 2 ** 20 - 13, 2 ** 20 - 12, 3 * 2 ** 20, 5];
  const records = sizes.map((size, index) => ({ data: index % 2 ? "é!" : "abc", bytes: Buffer.alloc(size, index) }));
  records.forEach(({ data, bytes }, index) => new Store(folder).set(`key${index}`, encodeRecord(data, bytes)));

  const store = new Store(folder);
  const read = records.map((_, index) => store.get(`key${index}`));
  expect(read.map((record) => record?.data)).toEqual(records.map(({ data }) => data));
  expect(records.filter(({ bytes }, index) => !bytes.equals(read[index].bytes))).toHaveLength(0);
});
