import type { Signature, Statement } from "../code.js";

export interface WrittenFunction extends Signature {
  name: string;
  block: Statement;
}
