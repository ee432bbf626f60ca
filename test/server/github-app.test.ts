import { afterAll, beforeAll, expect, test } from "@jest/globals";
import nock from "nock";
import { RetryAfterError } from "../../src/github/api-errors.js";
import { GitHubApp } from "../../src/server/github-app.js";
import { StandIn } from "../../tools/stand-in/stand-in.js";

const TOKENS = "POST /app/installations/{installation_id}/access_tokens";

let github, app;
beforeAll(async () => {
  nock.disableNetConnect();
  nock.enableNetConnect("127.0.0.1");
  github = await StandIn.start();
  const { id: appId, privateKey } = github.accounts.app;
  app = new GitHubApp({ appId, privateKey }, github.apiUrl);
});
afterAll(() => (nock.restore(), github.close()));

test("on Enterprise Server tokens come from that server, and are reused", async () => {
  const { installation } = github.createRepository("acme/engine");
  expect(await app.access(installation.id)).toBe("granted");
  await (await app.probot.auth(installation.id)).request("GET /repos/acme/engine");
  expect(await app.identity()).toEqual({ appId: github.accounts.app.id, login: "staticwise[bot]" });
  expect(github.requests.map(({ route }) => route)).toEqual([TOKENS, "GET /repos/{owner}/{repo}", "GET /app"]);
});

test("an installation that is gone or suspended is told from a passing failure", async () => {
  expect(await app.access(1)).toBe("removed");
  github.faults.fail(TOKENS, { status: 403, message: "This installation has been suspended" });
  expect(await app.access(1)).toBe("suspended");
  github.faults.fail(TOKENS, { status: 503 });
  await expect(app.access(1)).rejects.toThrow("503");
  github.faults.fail(TOKENS, { status: 429, headers: { "retry-after": "9" } });
  await expect(app.access(1)).rejects.toEqual(new RetryAfterError(9000));
});

test("an answer that was cut is not kept as a token", async () => {
  const { installation } = github.createRepository("other/engine");
  github.faults.fail(TOKENS, "cut");
  await expect(app.access(installation.id)).rejects.toThrow("The request for a token failed");
  expect(await app.access(installation.id)).toBe("granted");
  expect((await (await app.probot.auth(installation.id)).request("GET /repos/other/engine")).status).toBe(200);
});
