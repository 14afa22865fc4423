import { EngineError } from "../errors.js";
import type { Document } from "../storage/document.js";
import type { View } from "../storage/view.js";
import type { Run } from "./run.js";

/** A traversal's access to vertices. Neighbours tend to share a collection, so the latest one is remembered. */
export class Vertices {
  private prefix = "/";
  private name = "";
  private view?: View;

  constructor(
    private readonly run: Run,
    private readonly declared: Set<string>,
    private readonly allowed: Set<string> | undefined,
  ) {}

  /** Whether `vertexCollections` lets the walk go to this vertex. */
  admits(id: string): boolean {
    const isAllowed = this.allowed?.has(this.collectionOf(id)) !== false;
    // A coordinator fetches a vertex before it looks at `vertexCollections`.
    if (isAllowed || this.run.options.sharded) this.checkDeclared(id);
    return isAllowed;
  }

  checkDeclared(id: string): void {
    if (!this.run.options.requireWith || this.declared.has(this.collectionOf(id))) return;
    const advice = `please add 'WITH ${this.name}' as the first line in your AQL`;
    throw new EngineError("missingWith", `collection not known to traversal: '${this.name}'. ${advice}`);
  }

  /** Null, with a warning, at the end of a dangling edge. */
  fetch(id: string): Document | null {
    const document = this.view?.get(id) ?? (this.view = this.run.view(this.collectionOf(id))).get(id);
    if (!document) return this.run.warn("documentNotFound", `vertex '${id}' not found`);
    this.run.scannedIndex++;
    return document;
  }

  private collectionOf(id: string): string {
    if (!id.startsWith(this.prefix)) {
      this.name = id.slice(0, id.indexOf("/"));
      this.prefix = `${this.name}/`;
    }
    return this.name;
  }
}
