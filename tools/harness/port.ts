import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";

/**
 * A free port of loopback for a server that will be killed and started again. It lies below the range that the system
 * hands out, so that nothing else is given it in between.
 */
export async function freePort(): Promise<number> {
  for (let tries = 0; tries < 20; tries++) {
    const port = randomInt(20_000, 30_000);
    const server = createServer().listen(port, "127.0.0.1");
    const isFree = await once(server, "listening").then(
      () => true,
      () => false,
    );
    if (isFree) return once(server.close(), "close").then(() => port);
  }
  throw new Error("Found no free port on 127.0.0.1");
}
