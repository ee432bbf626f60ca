export type Command = { name: "review" | "ignore" | "help" } | { name: "explain"; rule: string | undefined };

/** A command opens its comment, so quoting one or writing about one does nothing. An unknown one asks for help. */
export function parseCommand(body: string): Command | undefined {
  const [trigger, name, argument] = (body.trimStart().split("\n", 1)[0] ?? "").trim().toLowerCase().split(/\s+/);
  if (trigger !== "/staticwise") return undefined;
  if (name === "explain") return { name, rule: argument?.replaceAll("`", "").replace(/^staticwise-/, "") };
  return { name: name === "review" || name === "ignore" ? name : "help" };
}
