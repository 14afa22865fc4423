import type { Document } from "../storage/document.js";
import type { Changes } from "../storage/table.js";
import { attributeOf, type Value } from "../values/value.js";
import type { Coverage, IndexedField } from "./coverage.js";

/** The postings say, for one field, which documents have each term and how often. */
export class Postings {
  readonly byTerm = new Map<string, Map<Document, number>>();
  readonly lengths = new Map<Document, number>();
  totalLength = 0;

  constructor(readonly field: IndexedField) {}

  tokensOf(document: Document): string[] {
    const { path, analyzer, expandsArrays } = this.field;
    const within = (value: Value, depth: number): string[] => {
      if (Array.isArray(value)) return expandsArrays ? value.flatMap((each) => within(each, depth)) : [];
      const name = path[depth];
      if (name !== undefined) return within(attributeOf(value, name), depth + 1);
      return typeof value === "string" ? analyzer.tokens(value) : [];
    };
    return within(document, 0);
  }

  add(document: Document): void {
    const tokens = this.tokensOf(document);
    if (tokens.length === 0) return;
    this.lengths.set(document, tokens.length);
    this.totalLength += tokens.length;
    for (const token of tokens) {
      let counts = this.byTerm.get(token);
      if (!counts) this.byTerm.set(token, (counts = new Map<Document, number>()));
      counts.set(document, (counts.get(document) ?? 0) + 1);
    }
  }

  remove(document: Document): void {
    this.totalLength -= this.lengths.get(document) ?? 0;
    this.lengths.delete(document);
    for (const token of this.tokensOf(document)) {
      const counts = this.byTerm.get(token);
      counts?.delete(document);
      if (counts?.size === 0) this.byTerm.delete(token);
    }
  }
}

/**
 * An inverted index, or a View's link to one collection. It has its own list of documents, which follows the
 * committed writes after `lag` milliseconds. A field is analyzed when it is first searched.
 */
export class InvertedIndex {
  readonly documents: Map<string, Document>;
  private readonly fields = new Map<string, Postings>();
  private readonly pending: { due: number; changes: Changes }[] = [];

  constructor(
    readonly coverage: Coverage,
    documents: readonly Document[],
    private readonly lag = 0,
  ) {
    this.documents = new Map(documents.map((document) => [document._id, document]));
  }

  note(changes: Changes): void {
    this.pending.push({ due: performance.now() + this.lag, changes: new Map(changes) });
    this.catchUp();
  }

  catchUp(): void {
    const now = performance.now();
    const waiting = this.pending.findIndex(({ due }) => due > now);
    for (const { changes } of this.pending.splice(0, waiting < 0 ? Infinity : waiting)) {
      for (const [id, document] of changes) this.replace(id, document);
    }
  }

  postings(field: IndexedField): Postings {
    const key = JSON.stringify([field.path, field.analyzer.name]);
    let postings = this.fields.get(key);
    if (!postings) {
      postings = new Postings(field);
      for (const document of this.documents.values()) postings.add(document);
      this.fields.set(key, postings);
    }
    return postings;
  }

  private replace(id: string, document: Document | null): void {
    const old = this.documents.get(id);
    for (const postings of this.fields.values()) {
      if (old) postings.remove(old);
      if (document) postings.add(document);
    }
    if (document) this.documents.set(id, document);
    else this.documents.delete(id);
  }
}
