/** An error's message. Of a system error it is just the cause, such as "permission denied", with no call or path. */
export function causeOf(error: unknown): string {
  const message = typeof error === "object" && error && "message" in error ? String(error.message) : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}
