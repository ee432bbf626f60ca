import { undefinedStaticMember } from "./linkage/undefined-static-member.js";
import { initOrder } from "./order/init-order.js";
import type { Rule } from "./rule.js";
import { doubleCheckedLocking } from "./singletons/double-checked-locking.js";
import { racyLazyInit } from "./singletons/racy-lazy-init.js";

export const RULES: readonly Rule[] = [
  // Order of initialization and destruction
  initOrder,

  // Linkage and the one-definition rule
  undefinedStaticMember,

  // Singletons and shared state
  racyLazyInit,
  doubleCheckedLocking,

  // Neighbouring defects

  // Advice
];
