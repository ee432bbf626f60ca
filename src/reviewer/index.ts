export { GitHubError, RetryAfterError } from "../github/errors.js";
export { parseCommand } from "../review/command.js";
export type { JobContext, JobOutcome } from "./context.js";
export { type Job, JOB_VERSION, jobSchema } from "./job.js";
export { abandonJob, runJob } from "./run.js";
