#!/usr/bin/env node
import { loadCheckBundle } from "./cli/bundle.js";

const isCheck = process.argv[2] === "check";
const { main } = (isCheck && loadCheckBundle()) || (await import("./cli/main.js"));
await main(process.argv);
// By then all output is written. Node would go on to free every tree and object, which a short run notices.
if (isCheck) process.once("beforeExit", () => process.exit());
