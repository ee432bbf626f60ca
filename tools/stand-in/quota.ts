import type { Actor } from "./accounts.js";

/** The primary rate limit: so many requests a window, for each installation or user. */
export class Quota {
  requests = 5000;
  windowSeconds = 3600;
  readonly #windows = new Map<string, { used: number; reset: number }>();

  charge(actor: Actor): { allowed: boolean; headers: Record<string, string> } {
    if (actor.kind !== "token") return { allowed: true, headers: {} };
    const payer = String(actor.installation?.id ?? actor.user.login);
    const now = Date.now() / 1000;
    let window = this.#windows.get(payer);
    if (!window || window.reset <= now) window = { used: 0, reset: Math.ceil(now + this.windowSeconds) };
    this.#windows.set(payer, window);
    window.used++;
    return {
      allowed: window.used <= this.requests,
      headers: {
        "x-ratelimit-limit": String(this.requests),
        "x-ratelimit-remaining": String(Math.max(this.requests - window.used, 0)),
        "x-ratelimit-reset": String(window.reset),
        "x-ratelimit-resource": "core",
      },
    };
  }
}
