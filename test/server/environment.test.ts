import { generateKeyPairSync } from "node:crypto";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { credentialsOf, githubUrlsOf, loadEnvironment, settingsOf } from "../../src/server/environment.js";
import { folderWith } from "../support/folder.js";

const pem = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ type: "pkcs1", format: "pem" });
const complete = { APP_ID: "7", PRIVATE_KEY: pem, WEBHOOK_SECRET: "secret" };
const fromFile = (text, variables = {}) => loadEnvironment(variables, join(folderWith({ ".env": text }), ".env"));

test("a variable wins over .env, and an empty one counts as unset", () => {
  expect(fromFile("PORT=1\nHOST=a\nREDIS_URL=\n", { PORT: "2", HOST: "" })).toEqual({ PORT: "2", HOST: "a" });
});

test("a .env saved with a byte-order mark and CRLF reads the same", () => {
  expect(fromFile("\uFEFFAPP_ID=7\r\nPORT=1\r\n")).toEqual({ APP_ID: "7", PORT: "1" });
});

test.each([
  ["in quotes, over several lines", `PRIVATE_KEY="${pem}"`],
  ["with \\n for its line ends", `PRIVATE_KEY=${JSON.stringify(pem)}`],
  ["as base64", `PRIVATE_KEY=${Buffer.from(pem).toString("base64")}`],
  ["as a path", `PRIVATE_KEY_PATH=${join(folderWith({ "app.pem": pem }), "app.pem")}`],
])("the key may be given %s", (_name, line) => {
  expect(credentialsOf(fromFile(`APP_ID=7\n${line}\n`), "worker")).toMatchObject({ appId: 7, privateKey: pem });
});

test.each([
  [{ APP_ID: undefined }, /Not set: APP_ID\.\n.*staticwise setup/],
  [{ WEBHOOK_SECRET: undefined }, /Not set: WEBHOOK_SECRET\./],
  [{ APP_ID: "Iv1.abc" }, /APP_ID must be the number/],
  [{ PRIVATE_KEY: pem.slice(0, 200) + pem.slice(900) }, /Cannot read the App's private key/],
  [{ PRIVATE_KEY: undefined, PRIVATE_KEY_PATH: "absent.pem" }, /absent\.pem/],
])("credentials that cannot work are refused: %#", (change, message) => {
  expect(() => credentialsOf({ ...complete, ...change }, "serve")).toThrow(message);
});

test.each([
  ["PORT", "http"],
  ["GHE_HOST", "https://github.example.com"],
  ["REDIS_URL", "localhost:6379"],
  ["STATICWISE_CONCURRENCY", "0"],
  ["STATICWISE_CACHE_MB", "10G"],
])("a bad %s is named", (name, value) => {
  expect(() => settingsOf({ [name]: value })).toThrow(`${name}: must be`);
});

test("by default nothing listens beyond this machine, and metrics are off", () => {
  const settings = settingsOf({});
  expect(settings).toMatchObject({ HOST: "localhost", STATICWISE_ADMIN_HOST: "127.0.0.1" });
  expect(settings.STATICWISE_ADMIN_PORT).toBeUndefined();
});

test("GHE_HOST moves the API under /api/v3", () => {
  expect(githubUrlsOf(settingsOf({})).api).toBe("https://api.github.com");
  expect(githubUrlsOf(settingsOf({ GHE_HOST: "git.example.com" })).api).toBe("https://git.example.com/api/v3");
});
