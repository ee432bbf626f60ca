import type { User } from "./accounts.js";

// What the stand-in stores, in the shape in which the API returns it.

export interface IssueComment {
  id: number;
  node_id: string;
  user: User;
  body: string;
  html_url: string;
  created_at: string;
}

export interface Review extends IssueComment {
  state: string;
  commit_id: string;
}

export interface ReviewComment extends IssueComment {
  pull_request_review_id: number;
  in_reply_to_id?: number;
  path: string;
  side: "LEFT" | "RIGHT";
  /** Null once a push has changed the line. */
  line: number | null;
  start_line: number | null;
  original_line: number;
  original_start_line: number | null;
  commit_id: string;
  original_commit_id: string;
}

export interface Annotation {
  path: string;
  start_line: number;
  end_line: number;
  start_column?: number;
  end_column?: number;
  annotation_level: "notice" | "warning" | "failure";
  message: string;
  title?: string;
  raw_details?: string;
}

export interface CheckRun {
  id: number;
  name: string;
  head_sha: string;
  external_id: string;
  html_url: string;
  status: "queued" | "in_progress" | "completed";
  conclusion: string | null;
  started_at: string;
  completed_at: string | null;
  app: { id: number; slug: string };
  output: { title: string | null; summary: string | null; text: string | null; annotations_count: number };
  /** The API lists these apart. */
  annotations: Annotation[];
}
