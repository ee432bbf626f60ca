import { isAscii, isUtf8 } from "node:buffer";

/** `latin1` stands for every legacy code page: one character a byte, so any bytes come back unchanged. */
export type Encoding = "utf8" | "utf16le" | "utf16be" | "latin1";

export interface DecodedText {
  /** Without the byte-order mark, and with the file's own line ends. */
  text: string;
  encoding: Encoding;
  byteOrderMark: boolean;
}

const MARKS: Record<Encoding, Buffer> = {
  utf8: Buffer.from([0xef, 0xbb, 0xbf]),
  utf16le: Buffer.from([0xff, 0xfe]),
  utf16be: Buffer.from([0xfe, 0xff]),
  latin1: Buffer.from([0xef, 0xbb, 0xbf]),
};

const startsWith = (bytes: Buffer, mark: Buffer): boolean => bytes.subarray(0, mark.length).equals(mark);

/** Source code is mostly ASCII, so in UTF-16 most high bytes are zero and nearly no low bytes are. */
function utf16Order(bytes: Buffer): Encoding | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  if (startsWith(bytes, MARKS.utf16le)) return "utf16le";
  if (startsWith(bytes, MARKS.utf16be)) return "utf16be";
  const sample = bytes.subarray(0, 1024);
  if (!sample.includes(0)) return undefined;
  const shareOfZeros = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length / (sample.length / 2);
  if (shareOfZeros(1) > 0.3 && shareOfZeros(0) < 0.05) return "utf16le";
  return shareOfZeros(0) > 0.3 && shareOfZeros(1) < 0.05 ? "utf16be" : undefined;
}

export function decode(content: Uint8Array): DecodedText {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  // Nearly all source is ASCII, which reads the same as Latin-1, and that way many times faster.
  if (isAscii(bytes) && !bytes.includes(0))
    return { text: bytes.toString("latin1"), encoding: "utf8", byteOrderMark: false };
  const encoding = utf16Order(bytes) ?? (isUtf8(bytes) ? "utf8" : "latin1");
  const byteOrderMark = startsWith(bytes, MARKS[encoding]);
  const body = byteOrderMark ? bytes.subarray(MARKS[encoding].length) : bytes;
  const text = encoding === "utf16be" ? Buffer.from(body).swap16().toString("utf16le") : body.toString(encoding);
  return { text, encoding, byteOrderMark };
}

export function encode({ text, encoding, byteOrderMark }: DecodedText): Uint8Array {
  const body = encoding === "utf16be" ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text, encoding);
  return byteOrderMark ? Buffer.concat([MARKS[encoding], body]) : body;
}

/** The text that the analysis sees: CRLF and a lone CR each end a line, and read as LF. */
export function sourceTextOf(content: Uint8Array): string {
  const { text } = decode(content);
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}
