import type { ExpressionOf } from "../../frontend/facts/code.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import { type LazyInitialization, lazyInitializationsOf, subjectOf } from "../../model/threads/lazy-initialization.js";
import { isSerialized } from "../../model/threads/protection.js";
import { type EventOf, locationOf } from "../../model/evaluate/event.js";
import type { Rewrite, Rule } from "../rule.js";
import { replace } from "../support/editing.js";
import { initializeOnce } from "../support/initialize-once.js";
import { code, describeRoutine, identityOf, nameOf } from "../support/wording.js";

export const doubleCheckedLocking: Rule = {
  id: "double-checked-locking",
  family: "singletons",
  severity: "error",
  summary: "Check, lock, check again: the first check reads, with no ordering, what another thread is writing.",

  *check(program, file) {
    for (const lazy of lazyInitializationsOf(program, file)) {
      const { routine, checks, write, type } = lazy;
      const variable = subjectOf(lazy);
      const [{ read, statement }] = checks;
      const recheck = checks.find((check) => check.read.context.locks.length > 0);
      const lock = recheck?.read.context.locks[0];
      if (!variable || !recheck || !lock || isSerialized(program, read)) continue;
      if (lazy.isAtomic && !lacksOrdering(lazy)) continue;
      const flaw = lazy.isAtomic
        ? "is accessed with relaxed ordering"
        : `is not atomic${type.volatile ? `, and ${code("volatile")} orders nothing` : ""}`;
      yield {
        at: routine.file.at(statement.condition),
        message: `Double-checked locking on ${nameOf(variable)}, which ${flaw}`,
        consequence:
          "A thread that skips the lock can see the new value before it sees the work that came first, and use a half-built object.",
        symbols: [identityOf(variable), identityOf(routine)],
        cause: statement,
        trace: [
          { at: locationOf(read), note: `${describeRoutine(routine)} reads ${nameOf(variable)} with no lock held` },
          { at: recheck.read.routine.file.at(lock.node), note: "the lock is taken only after that" },
          {
            at: locationOf(write),
            note: `${nameOf(variable)} is published here, and nothing orders this write before the first read`,
          },
        ],
        rewrite: () => strengthen(lazy) ?? initializeOnce(program, lazy),
      };
    }
  },
};

/** The `relaxed` argument of the `load` or `store` that makes an access. */
function relaxedOrderOf({ routine, node }: EventOf<"access">): ExpressionOf<"name"> | undefined {
  const call = nodesOf(routine.head.code, "call").find(
    ({ callee }) => callee.kind === "member" && callee.object === node,
  );
  const order = call?.args.at(-1);
  return order?.kind === "name" && order.name.endsWith("relaxed") ? order : undefined;
}

/** Whether a routine has a fence between threads, other than one of the given kind. */
function hasFence({ routine }: EventOf<"access">, unless: "acquire" | "release"): boolean {
  return routine
    .eventsOf("call")
    .some(
      ({ name, node }) =>
        /(?<!signal_)fence|barrier|__sync_synchronize/i.test(name) &&
        !new RegExp(`(${unless}|relaxed)\\s*\\)$`).test(routine.file.textOf(node)),
    );
}

function lacksOrdering({ checks: [{ read }], write }: LazyInitialization): boolean {
  return (
    (relaxedOrderOf(read) !== undefined && !hasFence(read, "release")) ||
    (relaxedOrderOf(write) !== undefined && !hasFence(write, "acquire"))
  );
}

function strengthen({ checks: [{ read }], write, isAtomic }: LazyInitialization): Rewrite | undefined {
  const orders = [
    { file: read.routine.file, order: relaxedOrderOf(read), needed: "acquire" },
    { file: write.routine.file, order: relaxedOrderOf(write), needed: "release" },
  ];
  if (!isAtomic || orders.some(({ order }) => order?.inMacro)) return undefined;
  const changes = orders.flatMap(({ file, order, needed }) =>
    order ? replace(file.at(order), file.textOf(order).replace("relaxed", needed)) : [],
  );
  return { safety: "safe", title: "Load with acquire, and store with release", changes };
}
