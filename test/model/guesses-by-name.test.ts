import { describe, expect, test } from "@jest/globals";
import * as roles from "../../src/model/guesses/file-roles.js";
import * as intent from "../../src/model/guesses/intent-names.js";
import * as outside from "../../src/model/guesses/outside-names.js";

const { mayClaimUnreachable, ...others } = { ...roles, ...intent, ...outside };

/** For each guess, spellings for which it holds, and similar ones for which it does not. */
const SPELLINGS: Record<keyof typeof others, [holds: string, fails: string]> = {
  isTestPath: ["tests/a.cc db/log_test.cc src/ParserTest.cpp fuzzing/x.cc", "src/latest.cc contest/a.cc examples/a.cc"],
  isClientPath: ["tests/a.cc examples/a.cc demo2.cpp", "src/resample.cc src/demolish.cc"],
  isTestRunnerPath: ["tests/main.cpp test_runner.cc", "src/main.cpp tests/parser.cpp"],
  isTestSupportPath: ["lib/mock_env.h lib/TestUtil.h", "latest/env.h"],
  mayBePrivateHeader: ["src/a.h includes.h", "include/a.h lib/include/x/a.h"],
  mayBeFragmentPath: ["a.inl a.ipp", "a.h a.HPP"],
  mayOfferValue: ["defaults empty get", "instance getInstance singleton self"],
  mayOfferConstant: ["none red", "get instance"],
  mayCountEnumerators: ["SuitCount NUM_KINDS kMax", "Append Account Friend"],
  mayBeMeantAsCopy: ["backup savedState deep_copy", "copyright outer"],
  mayBeRandomGenerator: ["std::mt19937 Random64", "std::string"],
  mayBeMeantAsShared: ["warned next_id cache", "last total"],
  mayMeanNoreturn: ["macro:BOOST_NORETURN macro:Q_NO_RETURN", "macro:EXPORT"],
  mayIgnoreArgument: ["Q_UNUSED ignore_unused assert", "use print"],
  mayCompareArguments: ["CHECK_EQ ASSERT_NE", "CHECK SEQ"],
  mayReplaceState: ["setWidth reset ForTestOverride", "settle offset opener"],
  mayReadTheMoment: ["time std::chrono::steady_clock::now GetTickCount", "runtime known"],
  mayNeedLiteral: ["QStringLiteral tr TEXT", "puts trim"],
  mayRunAtExit: ["onExit cleanup_atexit", "stop"],
  mayBeForTests: ["resetForTesting TEST_Reset", "destroyLatest"],
  mayBeVersionMacro: ["LIB_VERSION API_MAJOR", "SERVER_PORT DISPATCH"],
  mayHoldLiteralSuffixes: ["std::chrono_literals", "std"],
};

describe.each(Object.entries(SPELLINGS))("%s", (name, [holds, fails]) => {
  test("tells its spellings from their neighbours", () => {
    const guess = others[name as keyof typeof others];
    expect(`${holds} ${fails}`.split(" ").filter((spelling) => guess(spelling))).toEqual(holds.split(" "));
  });
});

test.each([
  ["Q_UNREACHABLE", false, true],
  ["NOTREACHED", false, true],
  ["wxASSERT", true, true],
  ["DCHECK", true, true],
  ["assert", false, false],
  ["checkout", true, false],
])("whether %s, given false: %s, may claim that it is not reached", (name, isGivenFalse, expected) => {
  expect(mayClaimUnreachable(name, isGivenFalse)).toBe(expected);
});
