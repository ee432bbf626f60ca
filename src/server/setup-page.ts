const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const page = (body: string): string =>
  `<!doctype html>\n<title>Register Staticwise</title>\n<h1>Register Staticwise</h1>\n${body}\n`;

export function addressPage(state: string): string {
  return page(`<form>
  <input type="hidden" name="state" value="${escapeHtml(state)}">
  <label>The address at which GitHub will reach <code>staticwise serve</code>
    <input type="url" name="url" size="40" placeholder="https://staticwise.example.com" required></label>
  <button>Next</button>
</form>`);
}

/** GitHub takes a manifest only as a form posted by the user's browser. */
export function manifestPage(action: string, manifest: object, webhookUrl: string): string {
  return page(`<p>GitHub will ask you for the App's name. Its webhooks will go to <code>${escapeHtml(webhookUrl)}</code>.</p>
<form method="post" action="${escapeHtml(action)}">
  <input type="hidden" name="manifest" value="${escapeHtml(JSON.stringify(manifest))}">
  <button>Continue to GitHub</button>
</form>`);
}
