import { writeFileSync } from "node:fs";
import { configJsonSchema } from "../dist/config/schema.js";

const file = new URL("../schema/staticwise.schema.json", import.meta.url);
writeFileSync(file, `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
