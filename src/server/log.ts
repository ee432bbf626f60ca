import { type Logger, pino } from "pino";

/** Errors carry the request, the response or the webhook's payload, and with those tokens and source text. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack, code, status, cause } = error as NodeJS.ErrnoException & { status?: number };
  return { type: name, message, code, status, cause: cause instanceof Error ? cause.message : undefined, stack };
}

/** One JSON object a line, on stdout. */
export function createLog(level: string): Logger {
  return pino({ level, serializers: { err: describeError }, formatters: { level: (label) => ({ level: label }) } });
}
