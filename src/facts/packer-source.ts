import { type FieldType, type RecordLayout, RECORDS } from "./records.js";

/**
 * The code that packs and unpacks each record is generated from its layout. A loop over the fields would see objects of
 * every shape, which V8 makes several times slower. No text of a repository gets into that code.
 */

const callFor = (type: FieldType): string => type.replace("[]", "List");

/**
 * A record starts with a number that is 0 if it is absent. Otherwise that holds its kind, counted from 1, and above
 * the kind a bit for each flag.
 */
function codeOf({ fields, kinds = { "": {} } }: RecordLayout): { write: string; read: string } {
  const variants = Object.entries(kinds);
  const kindBits = 32 - Math.clz32(variants.length);
  const cases = variants.map(([kind, own], index) => {
    const heads = [String(index + 1)];
    const writes: string[] = [];
    const reads = kind ? [`kind: "${kind}"`] : [];
    for (const [field, type] of Object.entries({ ...fields, ...own })) {
      const bit = 1 << (kindBits + heads.length - 1);
      if (type === "flag") heads.push(`(value.${field} ? ${bit} : 0)`);
      else if (type === "start") writes.push("io.span(value.start, value.end)");
      else if (type === "text") writes.push(`io.text(value.${field})`);
      else if (type !== "end") writes.push(`${callFor(type)}(io, value.${field})`);
      const isPlain = type === "start" || type === "end" || type === "text";
      reads.push(
        `${field}: ${type === "flag" ? `head & ${bit} ? true : undefined` : isPlain ? `io.${type}()` : `${callFor(type)}(io)`}`,
      );
    }
    return {
      write: `${kind ? `case "${kind}"` : "default"}: io.number(${heads.join(" | ")}); ${writes.join("; ")}; return;`,
      read: `case ${index + 1}: return { ${reads.join(", ")} };`,
    };
  });
  return {
    write: `if (value === undefined) return io.number(0); switch (value.kind) { ${cases.map(({ write }) => write).join("\n")} }`,
    read: `const head = io.number(); switch (head & ${(1 << kindBits) - 1}) { ${cases.map(({ read }) => read).join("\n")} }`,
  };
}

/** A list starts with 0 if it is absent, and else with its length and one. */
const listCodeOf = (item: string): { write: string; read: string } => ({
  write: `io.number(value === undefined ? 0 : value.length + 1);
    if (value !== undefined) for (let index = 0; index < value.length; index++) ${item}(io, value[index]);`,
  read: `const length = io.number() - 1;
    if (length < 0) return undefined;
    const items = new Array(length);
    for (let index = 0; index < length; index++) items[index] = ${item}(io);
    return items;`,
});

/** An expression whose value holds a function for each packable thing. */
export function packerSource(side: "write" | "read"): string {
  const bodies = [
    ...Object.entries(RECORDS).map(([name, layout]) => ({ name, ...codeOf(layout) })),
    { name: "text", write: "io.text(value);", read: "return io.text();" },
  ].flatMap((record) => [record, { name: `${record.name}List`, ...listCodeOf(record.name) }]);
  const functions = bodies.map(
    (body) => `function ${body.name}(io${side === "write" ? ", value" : ""}) { ${body[side]} }`,
  );
  return `(() => { ${functions.join("\n")}\nreturn { mentions: textList, ${Object.keys(RECORDS).join()} }; })()`;
}
