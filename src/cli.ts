#!/usr/bin/env node
import { loadCheckBundle } from "./cli/bundle.js";

const { main } = (process.argv[2] === "check" && loadCheckBundle()) || (await import("./cli/main.js"));
await main(process.argv);
