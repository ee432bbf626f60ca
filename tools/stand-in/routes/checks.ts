import { z } from "zod";
import type { Actor } from "../accounts.js";
import { type ApiRequest, found, paged, Refusal, type Reply, type Route, validated } from "../http.js";
import type { CheckRun } from "../records.js";

const ACTIONS_APP = { id: 15368, slug: "github-actions" };

const longText = z.string().refine((text) => Buffer.byteLength(text) <= 65_535, "Only 65535 bytes are allowed");
const annotationSchema = z
  .strictObject({
    path: z.string().min(1),
    start_line: z.int().min(1),
    end_line: z.int().min(1),
    start_column: z.int().min(1).optional(),
    end_column: z.int().min(1).optional(),
    annotation_level: z.enum(["notice", "warning", "failure"]),
    message: longText.min(1),
    title: z.string().max(255).optional(),
    raw_details: longText.optional(),
  })
  .refine((it) => it.start_line <= it.end_line, "end_line must not precede start_line")
  .refine((it) => it.start_line === it.end_line || !(it.start_column ?? it.end_column), "Columns need a single line");
const updateSchema = z.strictObject({
  name: z.string().optional(),
  external_id: z.string().optional(),
  details_url: z.string().optional(),
  status: z.enum(["queued", "in_progress", "completed"]).optional(),
  conclusion: z
    .enum(["action_required", "cancelled", "failure", "neutral", "success", "skipped", "timed_out"])
    .optional(),
  started_at: z.iso.datetime().optional(),
  completed_at: z.iso.datetime().optional(),
  output: z
    .strictObject({
      title: z.string(),
      summary: longText,
      text: longText.optional(),
      annotations: z.array(annotationSchema).max(50).default([]),
    })
    .optional(),
});
const createSchema = updateSchema.extend({ name: z.string().min(1), head_sha: z.string() });

const withoutAnnotations = (run: CheckRun): object => ({ ...run, annotations: undefined });

function appOf({ github, actor }: ApiRequest): CheckRun["app"] {
  const { id, slug } = github.accounts.app;
  return actor.user === github.accounts.bot ? { id, slug } : ACTIONS_APP;
}

function requireApp({ user }: Actor): void {
  if (user.type !== "Bot") throw new Refusal(403, "You must authenticate via a GitHub App.");
}

/** Annotations are appended, never replaced. */
function update(run: CheckRun, changes: z.infer<typeof updateSchema>): void {
  const { name = run.name, external_id = run.external_id, status = run.status, conclusion, output } = changes;
  if (status === "completed" && !(conclusion ?? run.conclusion)) {
    throw new Refusal(422, "Validation Failed", ["conclusion is required when the status is completed"]);
  }
  Object.assign(run, { name, external_id, status });
  if (conclusion) Object.assign(run, { conclusion, status: "completed", completed_at: new Date().toISOString() });
  if (!output) return;
  const annotations_count = run.annotations.push(...output.annotations);
  run.output = {
    title: output.title,
    summary: output.summary,
    text: output.text ?? run.output.text,
    annotations_count,
  };
}

function create(request: ApiRequest): Reply {
  requireApp(request.actor);
  const repository = request.repository();
  const fields = validated(createSchema, request.body);
  if (repository.git.resolve(fields.head_sha) !== fields.head_sha) {
    throw new Refusal(422, `No commit found for SHA: ${fields.head_sha}`);
  }
  const id = request.github.nextId();
  const run: CheckRun = {
    id,
    name: fields.name,
    head_sha: fields.head_sha,
    external_id: "",
    html_url: `${repository.htmlUrl}/runs/${id}`,
    status: "queued",
    conclusion: null,
    started_at: fields.started_at ?? new Date().toISOString(),
    completed_at: null,
    app: appOf(request),
    output: { title: null, summary: null, text: null, annotations_count: 0 },
    annotations: [],
  };
  update(run, fields);
  repository.checkRuns.push(run);
  return { status: 201, json: withoutAnnotations(run) };
}

/** Newest first, and only the latest of each name unless `filter` is `all`. */
function listForRef(request: ApiRequest): Reply {
  const { git, checkRuns } = request.repository();
  const sha = git.resolve(request.param("ref"));
  if (sha === undefined) throw new Refusal(422, `No commit found for SHA: ${request.param("ref")}`);
  const query = request.url.searchParams;
  const wanted = (key: string, value: string): boolean => (query.get(key) ?? value) === value;
  const onCommit = checkRuns.filter((run) => run.head_sha === sha).reverse();
  const isLatest = (run: CheckRun): boolean =>
    run === onCommit.find(({ name, app }) => name === run.name && app.id === run.app.id);
  const runs = onCommit
    .filter((run) => query.get("filter") === "all" || isLatest(run))
    .filter(
      (run) => wanted("check_name", run.name) && wanted("status", run.status) && wanted("app_id", String(run.app.id)),
    );
  return paged(request, runs, (page) => ({ total_count: runs.length, check_runs: page.map(withoutAnnotations) }));
}

function runOf({ repository, param }: ApiRequest): CheckRun {
  return found(repository().checkRuns.find(({ id }) => String(id) === param("check_run_id")));
}

export const CHECK_ROUTES: Route[] = [
  { pattern: "POST /repos/{owner}/{repo}/check-runs", needs: "checks:write", handle: create },
  { pattern: "GET /repos/{owner}/{repo}/commits/{ref}/check-runs", needs: "checks:read", handle: listForRef },
  {
    pattern: "GET /repos/{owner}/{repo}/check-runs/{check_run_id}",
    needs: "checks:read",
    handle: (request) => ({ json: withoutAnnotations(runOf(request)) }),
  },
  {
    pattern: "PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}",
    needs: "checks:write",
    handle(request) {
      requireApp(request.actor);
      const run = runOf(request);
      if (run.app.id !== appOf(request).id) throw new Refusal(403, "Invalid app_id for this check run");
      update(run, validated(updateSchema, request.body));
      return { json: withoutAnnotations(run) };
    },
  },
  {
    pattern: "GET /repos/{owner}/{repo}/check-runs/{check_run_id}/annotations",
    needs: "checks:read",
    handle: (request) => paged(request, runOf(request).annotations),
  },
];
