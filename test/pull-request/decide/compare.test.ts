import { expect, test } from "@jest/globals";
import { introducedFindings } from "../../../src/pull-request/decide/compare.js";
import { finding } from "./sample.js";

const at = (path, fingerprint, line = 1) => finding({ path, fingerprint, line });

test("a finding that moved to another line or file is not new", () => {
  expect(introducedFindings([at("a.cpp", "f1"), at("a.cpp", "f2")], [at("a.cpp", "f1", 9), at("b.cpp", "f2")])).toEqual(
    [],
  );
});

test("a namesake that sorts first is the new one, though it takes the old fingerprint", () => {
  const head = [at("a.cpp", "f"), at("m.cpp", "f-2")];
  expect(introducedFindings([at("m.cpp", "f")], head)).toEqual([head[0]]);
});

test("a rename tells namesakes apart", () => {
  const head = [at("a.cpp", "f"), at("z.cpp", "f-2")];
  expect(introducedFindings([at("m.cpp", "f")], head, new Map([["m.cpp", "z.cpp"]]))).toEqual([head[0]]);
});

test("the line tells namesakes in one file apart", () => {
  const head = [at("a.cpp", "f", 5), at("a.cpp", "f-2", 15)];
  expect(introducedFindings([at("a.cpp", "f", 5)], head, new Map(), (_, line) => line + 10)).toEqual([head[0]]);
});
