import { fileURLToPath } from "node:url";
import colors from "picocolors";
import { Deployment } from "../harness/deployment.js";
import { filesUnder } from "../harness/folder.js";

const filesOf = (folder: string): Record<string, Buffer> => filesUnder(fileURLToPath(new URL(folder, import.meta.url)));

/** Prints Markdown as a browser would first show it: with no link targets or markers, and folded parts closed. */
function show(title: string, markdown: string): void {
  const visible = markdown
    .replace(/<!--[^]*?-->/g, "")
    .replace(/<details>\s*<summary>([^]*?)<\/summary>[^]*?<\/details>/g, "▸ $1")
    .replace(/\[(.+?)\]\(http[^)]*\)/g, "$1")
    .replace(/\n{3,}/g, "\n\n");
  console.log(`\n${colors.bold(colors.cyan(`── ${title}`))}\n\n${visible.trim()}`);
}

await Deployment.run({}, async (deployment) => {
  const { github } = deployment;
  console.log(`Started a stand-in for GitHub at ${github.url}, and \`staticwise serve\` at ${github.webhooks.url}`);
  const change = filesOf("change");
  const pull = github.createRepository("example/thumbnails", filesOf("project")).openPull(change);
  console.log(`Opened pull request #${pull.number} (${Object.keys(change).join(", ")}), and sent its signed webhook`);

  const run = await deployment.review(pull);
  for (const { state, body } of pull.reviews) show(`Review: ${state.toLowerCase()}`, body);
  for (const { path, line, body } of pull.reviewComments) show(`Comment on ${path}:${line}`, body);
  const annotations = run.annotations.map((it) => `${it.annotation_level}: ${it.path}:${it.start_line}: ${it.title}`);
  show(
    `Check run "${run.name}": ${run.conclusion}`,
    [run.output.title, run.output.summary, annotations.join("\n")].join("\n\n"),
  );

  console.log(`\nThe review took ${github.requests.length} requests, and ${github.refusals.length} were refused.`);
  if (pull.reviewComments.length === 0 || github.refusals.length > 0) {
    throw new Error(`The review went wrong.\n${JSON.stringify(github.refusals, null, 2)}\n${deployment.log}`);
  }
});
