import type { Event } from "../../../src/model/evaluate/event.js";
import type { Program } from "../../../src/model/program.js";
import { eventsIn } from "../../../src/model/usage/usage.js";
import { programOf } from "../../support/project.js";

/** Asks about each write to the variables `yes` and `no`, and gives the writes whose answer is not their name. */
export async function wrongAnswers(code: string, ask: (program: Program, write: Event) => boolean) {
  const program = await programOf(`int yes, no; std::mutex m, other;\n${code}`);
  const writes = ["yes", "no"].flatMap((name) =>
    eventsIn(program.usage.routinesMentioning(name), "access")
      .filter(({ mode, place: { root } }) => mode === "write" && root !== "this" && root.name === name)
      .map((write) => ({ name, write })),
  );
  if (writes.length === 0 || writes.length !== code.match(/\b(yes|no) = /g)?.length) return ["a write was not found"];
  return writes
    .filter(({ name, write }) => ask(program, write) !== (name === "yes"))
    .map(({ write }) => write.routine.file.text.slice(write.node.start, write.node.start + 30));
}
