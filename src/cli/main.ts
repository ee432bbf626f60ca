import { CommanderError } from "commander";
import { causeOf } from "../core/errors.js";
import { EXIT } from "./exit.js";
import { createProgram } from "./command-line.js";
import { tell } from "./terminal.js";

export async function main(argv: string[]): Promise<void> {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early, which changes nothing about the result.
    if (error.code !== "EPIPE") fail(new Error(`cannot write the output: ${causeOf(error)}`));
  });
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) fail(error);
    else if (error.exitCode !== 0) process.exitCode = EXIT.couldNotRun;
  }
}

/** These are faults of ours rather than of the input, and a report of one needs the stack. */
const isBug = (error: unknown): error is Error =>
  [TypeError, RangeError, ReferenceError].some((kind) => error instanceof kind);

function fail(error: unknown): void {
  tell(isBug(error) ? `internal error: ${error.stack}` : error instanceof Error ? error.message : String(error));
  process.exitCode = EXIT.couldNotRun;
}
