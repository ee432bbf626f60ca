import { generateKeyPairSync, randomBytes, verify } from "node:crypto";
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { Refusal } from "./http.js";

export type Permission = `${string}:${"read" | "write"}`;
export type Permissions = Record<string, "read" | "write">;

export interface User {
  login: string;
  id: number;
  type: "User" | "Bot";
}

export interface Installation {
  id: number;
  owner: string;
  permissions: Permissions;
}

export interface Actor {
  kind: "anonymous" | "app" | "token";
  user: User;
  permissions: Permissions;
  installation?: Installation;
}

export function mayDo({ permissions }: Actor, permission: Permission): boolean {
  const [scope = "", level] = permission.split(":");
  return permissions[scope] === "write" || permissions[scope] === level;
}

const manifest = parse(readFileSync(new URL("../../app.yml", import.meta.url), "utf8")) as {
  default_permissions: Permissions;
};

const keys = generateKeyPairSync("rsa", { modulusLength: 2048 });
const HOUR_MS = 3_600_000;

/** The App, its installations, users, and the tokens of all three. */
export class Accounts {
  readonly app = {
    id: 4242,
    slug: "staticwise",
    privateKey: keys.privateKey.export({ type: "pkcs1", format: "pem" }).toString(),
    webhookSecret: randomBytes(16).toString("hex"),
  };
  readonly installations = new Map<number, Installation>();
  readonly #users = new Map<string, User>();
  readonly #tokens = new Map<string, { actor: Actor; expires: number }>();
  #lastInstallation = 100;

  user(login: string): User {
    const type = login.endsWith("[bot]") ? "Bot" : "User";
    const user = this.#users.get(login) ?? { login, id: 1000 + this.#users.size, type };
    this.#users.set(login, user);
    return user;
  }

  get bot(): User {
    return this.user(`${this.app.slug}[bot]`);
  }

  /** An owner has one installation, which starts with the permissions of app.yml. */
  install(owner: string): Installation {
    const installation = [...this.installations.values()].find((candidate) => candidate.owner === owner) ?? {
      id: ++this.#lastInstallation,
      owner,
      permissions: { ...manifest.default_permissions },
    };
    this.installations.set(installation.id, installation);
    return installation;
  }

  /** A personal token, or with a login such as `github-actions[bot]` the token of a workflow. */
  createToken(login: string, permissions: Permissions = manifest.default_permissions): string {
    return this.#issue({ kind: "token", user: this.user(login), permissions: { metadata: "read", ...permissions } });
  }

  createInstallationToken(installation: Installation): { token: string; expires_at: string } {
    const token = this.#issue({ kind: "token", user: this.bot, permissions: installation.permissions, installation });
    return { token, expires_at: new Date(Date.now() + HOUR_MS).toISOString() };
  }

  expireTokens(): void {
    this.#tokens.clear();
  }

  authenticate(authorization: string | undefined): Actor {
    if (authorization === undefined) return { kind: "anonymous", user: this.user("ghost"), permissions: {} };
    const credential = authorization.replace(/^(token|bearer) /i, "");
    if (this.#isAppJwt(credential)) return { kind: "app", user: this.bot, permissions: {} };
    const grant = this.#tokens.get(credential);
    const installation = grant?.actor.installation;
    if (!grant || grant.expires < Date.now() || (installation && !this.installations.has(installation.id))) {
      throw new Refusal(401, "Bad credentials");
    }
    return grant.actor;
  }

  #issue(actor: Actor): string {
    const token = `ghs_${randomBytes(18).toString("hex")}`;
    this.#tokens.set(token, { actor, expires: Date.now() + HOUR_MS });
    return token;
  }

  #isAppJwt(credential: string): boolean {
    const [header, payload, signature] = credential.split(".");
    if (!header || !payload || !signature) return false;
    const signed = Buffer.from(`${header}.${payload}`);
    if (!verify("RSA-SHA256", signed, keys.publicKey, Buffer.from(signature, "base64url"))) return false;
    const claims = JSON.parse(Buffer.from(payload, "base64url").toString()) as { iss: unknown; exp: number };
    return Number(claims.iss) === this.app.id && claims.exp * 1000 > Date.now();
  }
}
