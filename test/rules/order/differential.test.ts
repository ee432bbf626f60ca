import { expect, test } from "@jest/globals";
import { buildAndRun } from "../../support/compiler.js";
import { findingsOf } from "../../support/project.js";
import { describeWith } from "../../support/requires.js";
import { startUpProgram } from "./start-up-programs.js";

/** `ORDER_SEEDS=200` runs more. */
const seeds = Array.from({ length: Number(process.env.ORDER_SEEDS ?? 6) }, (_, index) => index + 1);

describeWith("g++", "init-order against AddressSanitizer", () => {
  const verdicts = new Set<boolean>();

  test.each(seeds)("agrees on program %i", async (seed) => {
    const files = startUpProgram(seed);
    const { stage, log } = await buildAndRun(files, { standard: "c++17" });
    const victim = /initialization-order-fiasco[^]*inside of global variable '(\w+)'/.exec(log)?.[1];
    expect({ stage, log }).toMatchObject({ stage: victim ? "run" : "clean" });
    verdicts.add(victim !== undefined);

    const findings = await findingsOf("init-order", { files, standard: "c++17" });
    const targets = findings.map(({ message }) => /before `(\w+)`/.exec(message)?.[1]);
    // The sanitizer stops at its first report.
    expect({ targets, files }).toEqual({ targets: victim ? expect.arrayContaining([victim]) : [], files });
  });

  test("was given both wrong and right programs", () => {
    expect(verdicts.size).toBe(2);
  });
});
