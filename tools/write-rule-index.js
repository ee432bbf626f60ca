import { writeFileSync } from "node:fs";
import { RULES } from "../dist/rules/catalogue.js";
import { indexPage } from "../dist/rules/index-page.js";

writeFileSync(new URL("../docs/rules/README.md", import.meta.url), indexPage(RULES));
