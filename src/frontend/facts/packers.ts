// In the bundle of `check`, the generated source itself takes the place of this module.
import type { ByteReader, ByteWriter } from "./bytes.js";
import { packerSource } from "./packer-source.js";
import type { Packable } from "./records.js";

type Writers = { [Key in keyof Packable]: (writer: ByteWriter, value: Packable[Key]) => void };
type Readers = { [Key in keyof Packable]: (reader: ByteReader) => Packable[Key] };

const valueOf = (source: string): unknown => (new Function(`return ${source};`) as () => unknown)();

export const WRITERS = valueOf(packerSource("write")) as Writers;
export const READERS = valueOf(packerSource("read")) as Readers;
