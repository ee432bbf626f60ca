import picocolors from "picocolors";

export type Colors = ReturnType<typeof picocolors.createColors>;

/** `hasColors` also obeys TERM=dumb. */
export function colorsOf(stream: NodeJS.WriteStream, env: NodeJS.ProcessEnv = process.env): Colors {
  if (env.NO_COLOR) return picocolors.createColors(false);
  if (env.FORCE_COLOR) return picocolors.createColors(!["0", "false"].includes(env.FORCE_COLOR));
  return picocolors.createColors(stream.isTTY === true && stream.hasColors(env));
}

/** Spells out the characters that could drive a terminal, break a line, or hide or reorder text. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return `<U+${code.toString(16).toUpperCase().padStart(4, "0")}>`;
  });
}

/** All that is not the result goes to standard error, so that every format can be piped. */
export function tell(message: string): void {
  process.stderr.write(`staticwise: ${message.split("\n").map(printable).join("\n  ")}\n`);
}
