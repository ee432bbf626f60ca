import type { Route } from "../http.js";
import { APP_ROUTES } from "./app.js";
import { CHECK_ROUTES } from "./checks.js";
import { DELIVERY_ROUTES } from "./deliveries.js";
import { GIT_DATA_ROUTES } from "./git-data.js";
import { GRAPHQL_ROUTES } from "./graphql.js";
import { ISSUE_COMMENT_ROUTES } from "./issue-comments.js";
import { MANIFEST_ROUTES } from "./manifest.js";
import { PULL_ROUTES } from "./pulls.js";
import { REPOSITORY_ROUTES } from "./repositories.js";
import { REVIEW_ROUTES } from "./reviews.js";

/** The first match wins, so `pulls/comments` comes before `pulls/{pull_number}`. */
export const ROUTES: readonly Route[] = [
  ...APP_ROUTES,
  ...DELIVERY_ROUTES,
  ...MANIFEST_ROUTES,
  ...REPOSITORY_ROUTES,
  ...GIT_DATA_ROUTES,
  ...REVIEW_ROUTES,
  ...PULL_ROUTES,
  ...ISSUE_COMMENT_ROUTES,
  ...CHECK_ROUTES,
  ...GRAPHQL_ROUTES,
];
