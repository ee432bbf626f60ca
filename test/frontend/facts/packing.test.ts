import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Packer, unpack } from "../../../src/frontend/facts/packing.js";
import { type FieldType, type Packable, RECORDS } from "../../../src/frontend/facts/records.js";

const maybe = <T>(value: fc.Arbitrary<T>) =>
  fc.option(value, { nil: undefined, freq: 2, maxDepth: 3, depthIdentifier: "record" });

const records = fc.letrec<Record<string, unknown>>((tie) => {
  const valueOf = (type: FieldType): fc.Arbitrary<unknown> => {
    if (type === "start" || type === "end") return fc.nat(2 ** 24);
    if (type === "flag") return fc.constantFrom(true, undefined);
    const item = type.startsWith("text") ? fc.string() : tie(type.replace("[]", ""));
    return maybe(type.endsWith("[]") ? fc.array(item, { maxLength: 2 }) : item);
  };
  const recordOf = (fields: Record<string, FieldType>) =>
    Object.fromEntries(Object.entries(fields).map(([field, type]) => [field, valueOf(type)]));
  return Object.fromEntries(
    Object.entries(RECORDS).map(([name, { fields, kinds }]) => {
      const variants = Object.entries(kinds ?? {}).map(([kind, own]) =>
        fc.record({ kind: fc.constant(kind), ...recordOf({ ...fields, ...own }) }),
      );
      return [name, kinds ? fc.oneof(...variants) : fc.record(recordOf(fields))];
    }),
  );
});

test.each(Object.keys(RECORDS) as (keyof Packable)[])("a packed %s comes back as it went in", (name) => {
  const comesBack = (values: unknown[]) => {
    const packer = new Packer();
    const places = values.map((each) => packer.pack(name, each as Packable[typeof name]));
    const data = packer.finish();
    expect(places.map((place) => unpack(data, name, place))).toEqual(values);
  };
  fc.assert(fc.property(fc.array(records[name]!), comesBack), { seed: 3 });
});
