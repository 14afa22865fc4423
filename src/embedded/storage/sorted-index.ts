import { compare, compareBinary, type Comparator } from "../values/compare.js";
import { ValueSet } from "../values/value-map.js";
import { attributeOf, type Value } from "../values/value.js";
import type { Document } from "./document.js";

export interface IndexDefinition {
  id: string;
  name: string;
  type: "primary" | "edge" | "persistent";
  fields: string[];
  unique: boolean;
  sparse: boolean;
}

/** The documents from position `from` up to, but without, `to`. */
export interface Span {
  documents: readonly Document[];
  from: number;
  to: number;
}

export interface Bound {
  value: Value;
  inclusive: boolean;
}

export function pathsOf(index: IndexDefinition): string[][] {
  return index.fields.map((field) => field.split("."));
}

/** A document's values in an index, or undefined where a sparse index leaves it out. */
export function indexKey(document: Document, paths: string[][], sparse: boolean): Value[] | undefined {
  const key = paths.map((path) => path.reduce(attributeOf, document));
  return sparse && key.includes(null) ? undefined : key;
}

/** The documents of a table in the order of an index's fields. */
export class SortedIndex {
  private readonly keys: Value[][];
  private readonly documents: Document[];
  private readonly order: Comparator;

  constructor(definition: IndexDefinition, documents: readonly Document[]) {
    const paths = pathsOf(definition);
    this.order = definition.type === "primary" ? compareBinary : compare;
    const entries: { key: Value[]; document: Document }[] = [];
    for (const document of documents) {
      const key = indexKey(document, paths, definition.sparse);
      if (key) entries.push({ key, document });
    }
    entries.sort((a, b) => this.order(a.key, b.key));
    this.keys = entries.map((entry) => entry.key);
    this.documents = entries.map((entry) => entry.document);
  }

  /** The entries that begin with `prefix` and have their next field between the bounds. */
  range(prefix: Value[], lower?: Bound, upper?: Bound): Span {
    const from = lower ? this.seek([...prefix, lower.value], !lower.inclusive) : this.seek(prefix, false);
    const to = upper ? this.seek([...prefix, upper.value], upper.inclusive) : this.seek(prefix, true);
    return { documents: this.documents, from, to: Math.max(from, to) };
  }

  get selectivity(): number {
    return this.keys.length === 0 ? 1 : new ValueSet(this.keys).size / this.keys.length;
  }

  /** The position before the entries that begin with `prefix`, or the one after them. */
  private seek(prefix: Value[], after: boolean): number {
    let low = 0;
    let high = this.keys.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const key = this.keys[middle] as Value[];
      let order = 0;
      for (let i = 0; order === 0 && i < prefix.length; i++) order = this.order(key[i] as Value, prefix[i] as Value);
      if (order < 0 || (order === 0 && after)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
