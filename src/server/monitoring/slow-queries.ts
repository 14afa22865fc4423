import type { QueryRecord } from "./query-record.js";

/** This list keeps the latest slow queries, bounded in number and in age. */
export class SlowQueries {
  private entries: { readonly at: number; readonly record: QueryRecord }[] = [];

  constructor(
    private readonly most: number,
    private readonly retentionSeconds: number,
  ) {}

  add(record: QueryRecord): void {
    this.entries.unshift({ at: Date.now(), record });
    this.prune();
  }

  /** Lists the queries, newest first. */
  list(): (QueryRecord & { readonly time: string })[] {
    this.prune();
    return this.entries.map(({ at, record }) => ({ time: new Date(at).toISOString(), ...record }));
  }

  private prune(): void {
    const oldest = Date.now() - this.retentionSeconds * 1000;
    this.entries = this.entries.filter(({ at }, i) => i < this.most && at > oldest);
  }
}
