/** A rule's page. Each field is Markdown, and a section comes without its heading. */
export interface Explanation {
  id: string;
  summary: string;
  whatGoesWrong: string;
  why: string;
  wrong: string;
  right: string;
  byStandard: string;
  whenItIsFine: string;
  references: string;
  /** The whole page. */
  markdown: string;
}
