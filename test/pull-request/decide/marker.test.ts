import { expect, test } from "@jest/globals";
import { parseCommand } from "../../../src/pull-request/decide/command.js";
import { digest, readMarker, withMarker } from "../../../src/pull-request/decide/marker.js";

// These stand in pull requests already. No release may fail to read them.
const ENTRY = '"rule":"init-order","fingerprint":"9f2c","file":"ba7816bf8f01","state":"fixed","commit":"abc"';
const entry = { rule: "init-order", fingerprint: "9f2c", file: digest("abc"), state: "fixed", commit: "abc" };

test.each([
  [`{${ENTRY},"kind":"finding"}`, { ...entry, kind: "finding" }],
  [`{"kind":"review","listed":[{${ENTRY}}],"inline":[]}`, { kind: "review", listed: [entry], inline: [] }],
  ['{"kind":"reply","to":7}', { kind: "reply", to: 7 }],
])("version 1 is %s", (json, marker) => {
  const body = `<!-- staticwise:1 ${json} -->\ntext`;
  expect(readMarker(body)).toEqual({ marker, lines: ["text"] });
  expect(withMarker(marker, "text")).toBe(body);
});

test("a later version, and a comment that a browser saved with CRLF, still read", () => {
  expect(readMarker('<!-- staticwise:2 {"kind":"reply","to":7,"more":1} -->\r\nx').marker).toEqual({
    kind: "reply",
    to: 7,
  });
});

test.each([
  'x\n<!-- staticwise:1 {"kind":"reply","to":7} -->',
  "<!-- staticwise:1 {oops -->",
  '<!-- staticwise:1 {"kind":"finding"} -->',
])("%j has no marker", (body) => expect(readMarker(body)).toBeUndefined());

test.each([
  ["/staticwise review", { name: "review" }],
  ["  /Staticwise IGNORE we only have one thread\r\nmore", { name: "ignore" }],
  ["/staticwise explain `staticwise-init-order`", { name: "explain", rule: "init-order" }],
  ["/staticwise dance", { name: "help" }],
  ["> /staticwise ignore", undefined],
  ["try /staticwise ignore", undefined],
  ["/staticwiser review", undefined],
])("the command in %j", (body, command) => expect(parseCommand(body)).toEqual(command));
