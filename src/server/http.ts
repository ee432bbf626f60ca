import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export interface Listener {
  url: string;
  /** Lets the requests under way finish, for a moment. */
  close(): Promise<void>;
}

export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<unknown> | undefined;

const CLOSING_MS = 5000;

export function answer(response: ServerResponse, status: number, text: string, type = "text/plain"): undefined {
  response.writeHead(status, { "content-type": `${type}; charset=utf-8` }).end(text);
}

/** The method and the path, as in `GET /ping`. */
export function routeOf({ method, url = "" }: IncomingMessage): string {
  return `${method === "HEAD" ? "GET" : method} ${url.replace(/\?.*/s, "").replace(/(.)\/$/, "$1")}`;
}

/** `variables` names the settings that chose the address, for when it cannot be used. */
export async function listen(host: string, port: number, variables: string, handle: Handler): Promise<Listener> {
  const server = createServer(
    { requestTimeout: 30_000, headersTimeout: 20_000, keepAliveTimeout: 75_000 },
    (request, response) => {
      handle(request, response)?.catch(() =>
        response.headersSent ? response.destroy() : answer(response, 500, "Failed\n"),
      );
    },
  );
  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    throw new Error(`Cannot listen on ${host}:${port}: ${(cause as Error).message}. Change ${variables}.`, { cause });
  }
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closeIdle = setInterval(() => server.closeIdleConnections(), 50);
      const closeAll = setTimeout(() => server.closeAllConnections(), CLOSING_MS);
      await once(server.close(), "close");
      clearInterval(closeIdle);
      clearTimeout(closeAll);
    },
  };
}
