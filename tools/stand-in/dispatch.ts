import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { type Actor, mayDo } from "./accounts.js";
import type { RecordedRequest } from "./faults.js";
import { type ApiRequest, found, matchRoute, Refusal, type Reply, type Route } from "./http.js";
import { ROUTES } from "./routes/index.js";
import type { StandIn } from "./stand-in.js";

function authorize(actor: Actor, { needs }: Route): void {
  if (needs === "nothing") return;
  if (needs === "app") {
    if (actor.kind !== "app") throw new Refusal(401, "A JSON web token could not be decoded");
    return;
  }
  if (actor.kind !== "token") throw new Refusal(401, "Requires authentication");
  if (needs !== "token" && !mayDo(actor, needs)) throw new Refusal(403, "Resource not accessible by integration");
}

function parseBody(body: string): unknown {
  try {
    return body === "" ? undefined : JSON.parse(body);
  } catch {
    return body;
  }
}

function send(response: ServerResponse, { status = 200, headers, json, bytes }: Reply, cut: boolean): void {
  const body = bytes ?? Buffer.from(json === undefined ? "" : JSON.stringify(json));
  const type = json === undefined ? {} : { "content-type": "application/json; charset=utf-8" };
  response.writeHead(status, { ...type, "content-length": body.length, ...headers });
  if (cut) response.write(body.subarray(0, body.length >> 1), () => response.destroy());
  else response.end(body);
}

/** Answers one request: finds its route, applies any fault, checks the token and the quota, and records it all. */
export async function dispatch(github: StandIn, incoming: IncomingMessage, response: ServerResponse): Promise<void> {
  const url = new URL(incoming.url ?? "/", github.url);
  const method = incoming.method ?? "GET";
  const path = url.pathname.replace(/^\/api\/v3(?!\/graphql)|^\/api(?=\/graphql$)/, "");
  const onApi = path !== url.pathname;
  const route = ROUTES.find(
    ({ pattern, needs }) => (onApi || needs === "nothing") && matchRoute(pattern, method, path),
  );
  const params = (route && matchRoute(route.pattern, method, path)) ?? {};
  const body = parseBody(await text(incoming));
  const record: RecordedRequest = { method, path: path + url.search, route: route?.pattern ?? "", body, status: 0 };
  github.requests.push(record);

  const answer = async (): Promise<Reply> => {
    let quota = {};
    try {
      const actor = github.accounts.authenticate(incoming.headers.authorization);
      const param = (name: string): string => decodeURIComponent(params[name] ?? "");
      const repository: ApiRequest["repository"] = () => {
        const named = found(github.repositories.get(`${param("owner")}/${param("repo")}`));
        return found(actor.installation && actor.installation !== named.installation ? undefined : named);
      };
      authorize(actor, found(route));
      const charge = github.quota.charge(actor);
      quota = charge.headers;
      if (!charge.allowed) throw new Refusal(403, "API rate limit exceeded");
      const accept = incoming.headers.accept ?? "";
      const reply = await found(route).handle({ github, actor, url, accept, body, param, repository });
      return { ...reply, headers: { ...quota, ...reply.headers } };
    } catch (error) {
      const { status, message, errors } = error instanceof Refusal ? error : new Refusal(500, String(error));
      record.message = errors ? `${message} ${JSON.stringify(errors)}` : message;
      return { status, headers: quota, json: { message, errors, status: String(status) } };
    }
  };

  const fault = await github.faults.faultFor(record);
  if (fault !== undefined) record.injected = true;
  if (fault === "hang") return;
  if (fault === "drop") return void response.destroy();
  let reply: Reply;
  if (typeof fault === "object") {
    if (fault.applied) await answer();
    reply = { status: fault.status, headers: fault.headers, json: { message: fault.message ?? "Server Error" } };
  } else {
    reply = await answer();
  }
  record.status = reply.status ?? 200;
  send(response, reply, fault === "cut");
}
