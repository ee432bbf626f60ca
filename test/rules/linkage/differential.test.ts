import { expect, test } from "@jest/globals";
import { buildAndRun } from "../../support/compiler.js";
import { analyzeFiles, settingsFor } from "../../support/project.js";
import { describeWith } from "../../support/requires.js";
import { programToCompile, programToLink } from "./generator.js";

/** `LINKAGE_SEEDS=200` runs more. */
const seeds = Array.from({ length: Number(process.env.LINKAGE_SEEDS ?? 3) }, (_, index) => index + 1);

const itemsIn = (lines: string[]) => [...new Set(lines.flatMap((line) => /item\d+x/.exec(line) ?? []))].sort();

const linesAfter = (log: string, phrase: string) => log.split("\n").flatMap((line) => line.split(phrase).slice(1, 2));

async function reported(
  rules: string[],
  { files, standard }: ReturnType<typeof programToLink | typeof programToCompile>,
) {
  const { findings } = await analyzeFiles(files, settingsFor(rules, standard));
  return itemsIn(findings.map(({ message }) => message));
}

describeWith("g++", "the linkage rules on generated programs", () => {
  test.each(seeds)("name what the linker names, for seed %i", async (seed) => {
    const program = programToLink(seed);
    const { stage, log } = await buildAndRun(program.files, { standard: program.standard, stopAfter: "link" });
    expect({ stage, log }).not.toMatchObject({ stage: "compile" });
    expect({
      missing: await reported(["undefined-static-member", "odr-used-constant", "extern-mismatch"], program),
      repeated: await reported(["header-definition"], program),
    }).toEqual({
      missing: itemsIn(linesAfter(log, "undefined reference to")),
      repeated: itemsIn(linesAfter(log, "multiple definition of")),
    });
  });

  test.each(seeds)("name what the compiler names, for seed %i", async (seed) => {
    const program = programToCompile(seed);
    const { log } = await buildAndRun(program.files, { standard: program.standard, stopAfter: "compile" });
    const lines = program.files.get("main.cpp")!.split("\n");
    const refused = [...log.matchAll(/^main\.cpp:(\d+):\d+: error/gm)].map(([, line]) => lines[Number(line) - 1]!);
    expect(await reported(["in-class-initializer"], program)).toEqual(itemsIn(refused));
  });
});
