export interface Progress {
  readonly phase: "checking" | "comparing" | "saving" | "writing" | "indexing" | "undoing";
  /** A file, or a collection. */
  readonly subject: string;
  /** In documents. */
  readonly done?: number;
  readonly total?: number;
}

export type OnProgress = (progress: Progress) => void;
