/** What a function, type or macro may do when we cannot see its definition. Each guess can only remove a finding. */
import { hasAnyOf } from "./name-words.js";

const namesAssertion = hasAnyOf("assert assume check dcheck verify");

/** Every project has a way to say "this is not reached", which stops the program in some builds at least. */
export function mayClaimUnreachable(name: string, isGivenFalse: boolean): boolean {
  return /unreachable|not_?reached/i.test(name) || (isGivenFalse && (namesAssertion(name) || /assert/i.test(name)));
}

/** Libraries wrap `[[noreturn]]` in a macro of their own, and keep its name. */
export const mayMeanNoreturn = (macro: string): boolean => /no_?return/i.test(macro);

/** `Q_UNUSED(x)`, `boost::ignore_unused(x)` and `assert(x)` name a variable without needing its value. */
export const mayIgnoreArgument = hasAnyOf("unused assert");

/** Test frameworks and logging libraries name their comparisons alike: `CHECK_EQ`, `ASSERT_NE`. */
export const mayCompareArguments = (name: string): boolean => /_(EQ|NE)$/.test(name);

/** A method with such a name may replace the state that the object was constructed with. */
export const mayReplaceState = hasAnyOf("set assign resize reset update seed clear open init configure override");

/** Each platform has its own clocks and ids. What they give at start-up they may not give later. */
export const mayReadTheMoment = (name: string): boolean =>
  /(^|::|_)(now|time|clock|gettimeofday|get_id|getpid|current_path|getcwd|pthread_self)$|^current|TickCount/i.test(
    name,
  );

/** A macro may paste or join its argument, and `tr`, `asm` and `QStringLiteral` need a literal too. */
export const mayNeedLiteral = (callee: string): boolean => /^[A-Z_]+$|Literal$|^(tr|asm)$/.test(callee);

/** Where we see no caller of a function with such a name, the runtime or a library may call it as the program ends. */
export const mayRunAtExit = (name: string): boolean => /at_?exit|on_?exit/i.test(name);

/** Where we see no caller of a function with such a name, it is there for tests. */
export const mayBeForTests = hasAnyOf("test tests testing");

/** Users test a library's version in `#if` lines that we cannot see. */
export const mayBeVersionMacro = hasAnyOf("ver version major minor patch");

/** The suffixes of literals cannot be qualified, so their namespaces are made to be opened. */
export const mayHoldLiteralSuffixes = (namespace: string): boolean => namespace.endsWith("literals");
