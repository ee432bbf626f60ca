/** Lines of a file at the head. Both ends are included. */
export interface Anchor {
  path: string;
  first: number;
  last: number;
}

/** A comment in a pull request's conversation, or the body of a review. */
export interface Comment {
  id: number;
  author: string;
  body: string;
  url: string;
}

export interface DiffComment extends Comment {
  /** Absent once the comment is outdated. */
  anchor?: Anchor;
  /** The first comment of the thread. */
  replyTo?: number;
}

export interface ReviewDraft {
  body: string;
  comments: { anchor: Anchor; body: string }[];
}
