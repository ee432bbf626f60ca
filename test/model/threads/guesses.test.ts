import { expect, test } from "@jest/globals";
import { isNamedLikeWidget } from "../../../src/model/guesses/gui-classes.js";
import { isNamedLikeMessage, isNamedLikeMessageFlag } from "../../../src/model/guesses/message-names.js";
import * as names from "../../../src/model/guesses/synchronization-names.js";

test.each([
  ["g_mutex_lock", "", "lock"],
  ["osMutexAcquire", "", "lock"],
  ["taskENTER_CRITICAL", "", "lock"],
  ["enter", "CriticalSection", "lock"],
  ["SDL_UnlockMutex", "", "unlock"],
  ["release_lock", "", "unlock"],
  ["enter", "Room", undefined],
  ["clock_gettime", "", undefined],
  ["read_block", "", undefined],
])("%s of %j is taken for: %s", (name, owner, meaning) => {
  expect(names.guessLocking(name, { kind: "external", name: owner, args: [] })).toBe(meaning);
});

test.each([
  [names.isNamedLikeGuard, "wxMutexLocker", "BlockReader"],
  [names.isNamedLikeWait, "uv_thread_join", "adjoining"],
  [names.isNamedLikeFence, "MEMORY_BARRIER", "atomic_signal_fence"],
  [names.isNamedLikeSerializer, "dispatch_once", "dispatch_async"],
  [names.saysCallerLocks, "macro:EXCLUSIVE_LOCKS_REQUIRED", "macro:LOCKS_EXCLUDED"],
  [names.saysLockIsHeld, "macro:ASSERT_EXCLUSIVE_LOCK", "macro:LOCK_RETURNED"],
  [isNamedLikeMessage, "LOG_WARN", "SSL_library_init"],
  [isNamedLikeMessageFlag, "alreadyWarned", "ready"],
  [isNamedLikeWidget, "QPushButton", "QString"],
])("guess %# takes in the first name and not the second", (guess, taken, left) => {
  expect([guess(taken), guess(left)]).toEqual([true, false]);
});
