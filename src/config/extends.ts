/** `[owner/]repository[:path]`, as Probot spells it. */
export const EXTENDS = /^(?:([A-Za-z\d][\w-]{0,38})\/)?(?!\.\.?(?::|$))([\w.-]+)(?::(?!.*\.\.)([\w./-]+\.ya?ml))?$/;

/** A missing owner or path is that of the file which extends. */
export interface ExtendsTarget {
  owner?: string;
  repo: string;
  path?: string;
}

export function extendsTarget(value: string): ExtendsTarget {
  const [, owner, repo, path] = EXTENDS.exec(value) ?? [];
  if (repo === undefined) throw new Error(`${JSON.stringify(value)} does not name a repository`);
  return { owner, repo, path };
}
