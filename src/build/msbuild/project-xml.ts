import { createRequire } from "node:module";
import type * as Xml from "@rgrove/parse-xml";
import { firstWhere } from "../../core/collections.js";
import type { BuildReading } from "../reading.js";
import type { BuildLine } from "../target.js";

/** An XML element. Its names are in lower case, since MSBuild ignores case. */
export interface ProjectElement {
  name: string;
  attributes: ReadonlyMap<string, string>;
  text: string;
  children: ProjectElement[];
  at: BuildLine;
}

/** The parser expands no entity that a document declares. Most repositories never need it. */
const loadParser = (): typeof Xml => createRequire(import.meta.url)("@rgrove/parse-xml") as typeof Xml;

function rootOf(source: string): Xml.XmlElement | null {
  try {
    return loadParser().parseXml(source, { includeOffsets: true }).root;
  } catch (error) {
    // Nesting that is too deep ends in a RangeError.
    if (error instanceof loadParser().XmlError || (error as Error).name === "RangeError") return null;
    throw error;
  }
}

/** Nothing, and a word in the report, for a file that is not XML. */
export function parseProjectXml(path: string, reading: BuildReading): ProjectElement | undefined {
  const source = reading.enter(path) ?? "";
  reading.spend(source.length / 20, { path, line: 1 });
  const root = rootOf(source);
  if (!root) return void reading.skip({ path, line: 1 }, "it is not well-formed XML");
  const lineEnds = [...Array.from(source.matchAll(/\n/g), ({ index }) => index), Infinity];
  const convert = (element: Xml.XmlElement, depth: number): ProjectElement => {
    const at = { path, line: firstWhere(lineEnds, (end) => end >= element.start) + 1 };
    reading.check("depth", depth, at);
    const inner = element.children.filter((child): child is Xml.XmlElement => child.type === "element");
    return {
      name: element.name.toLowerCase(),
      attributes: new Map(Object.entries(element.attributes).map(([name, value]) => [name.toLowerCase(), value])),
      text: inner.length > 0 ? "" : element.text.trim(),
      children: inner.map((child) => convert(child, depth + 1)),
      at,
    };
  };
  return convert(root, 0);
}
