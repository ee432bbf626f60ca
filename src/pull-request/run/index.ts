export { GitHubError, RetryAfterError } from "../../github/api-errors.js";
export { parseCommand } from "../decide/command.js";
export type { JobContext, JobOutcome } from "./context.js";
export { type Job, JOB_VERSION, jobSchema } from "./job.js";
export { abandonJob, runJob } from "./run.js";
