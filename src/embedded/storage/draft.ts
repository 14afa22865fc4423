import type { Document } from "./document.js";
import type { Changes } from "./table.js";
import type { View } from "./view.js";

/** What a running transaction has written to one collection. */
export class Draft {
  readonly changes = new Map<string, Document | null>();

  constructor(
    readonly view: View,
    /** Counts a write towards the transaction's size, and throws if there is no room for it. */
    readonly charge: (written: Document | string) => void,
  ) {}

  write(changes: Changes): void {
    this.view.write(changes);
    for (const [id, document] of changes) this.changes.set(id, document);
  }

  /** Whether somebody else has committed a change to this id since the snapshot. */
  isOutdated(id: string): boolean {
    return this.view.differsAt(id) && !this.changes.has(id);
  }
}
