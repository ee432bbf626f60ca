import { found, Refusal, type Route } from "../http.js";

export const APP_ROUTES: Route[] = [
  {
    pattern: "GET /app",
    needs: "app",
    handle: ({ github: { accounts } }) => ({ json: { id: accounts.app.id, slug: accounts.app.slug } }),
  },
  {
    pattern: "POST /app/installations/{installation_id}/access_tokens",
    needs: "app",
    handle({ github: { accounts }, param }) {
      const installation = found(accounts.installations.get(Number(param("installation_id"))));
      const token = accounts.createInstallationToken(installation);
      return { status: 201, json: { ...token, permissions: installation.permissions, repository_selection: "all" } };
    },
  },
  {
    pattern: "GET /user",
    needs: "token",
    handle({ actor }) {
      if (actor.user.type === "Bot") throw new Refusal(403, "Resource not accessible by integration");
      return { json: actor.user };
    },
  },
];
