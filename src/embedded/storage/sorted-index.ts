import { type Comparator, compare, compareBinary } from "../values/compare.js";
import { geoJsonPoint, type Point, pointAt } from "../values/geo.js";
import { ValueSet } from "../values/value-map.js";
import { attributeOf, type Value, type ValueObject } from "../values/value.js";
import type { Document } from "./document.js";

export interface IndexSettings {
  type: "primary" | "edge" | "persistent" | "geo" | "inverted" | "vector";
  fields: string[];
  unique: boolean;
  sparse: boolean;
  /** The settings that only its type has are spelled as a server lists them. */
  details?: ValueObject;
}

export interface IndexDefinition extends IndexSettings {
  id: string;
  name: string;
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

interface Entry {
  key: Value[];
  document: Document;
}

export function pathsOf(index: IndexSettings): string[][] {
  return index.fields.map((field) => field.split("."));
}

/** A document's values in an index, or undefined where a sparse index leaves it out. */
export function indexKey(document: Document, paths: string[][], sparse: boolean): Value[] | undefined {
  const key = paths.map((path) => path.reduce(attributeOf, document));
  return sparse && key.includes(null) ? undefined : key;
}

/** A geo index on one field reads an array with the latitude first, unless it is for GeoJSON. */
export function placeOf(document: Document, index: IndexDefinition): Point | undefined {
  const values = indexKey(document, pathsOf(index), false) as [Value, ...Value[]];
  if (index.details?.geoJson) return geoJsonPoint(values[0]);
  const pair = values.length === 2 ? values : values[0];
  return Array.isArray(pair) ? pointAt(pair[0], pair[1]) : undefined;
}

/** The documents of a table in the order of an index's fields. Writes are merged in when it is next read. */
export class SortedIndex {
  private keys: Value[][];
  private documents: Document[];
  private readonly order: Comparator;
  private readonly paths: string[][];
  private readonly added = new Set<Document>();
  private readonly removed = new Set<Document>();

  constructor(
    private readonly definition: IndexDefinition,
    documents: readonly Document[],
  ) {
    this.paths = pathsOf(definition);
    this.order = definition.type === "primary" ? compareBinary : compare;
    const entries = this.entriesOf(documents);
    this.keys = entries.map((entry) => entry.key);
    this.documents = entries.map((entry) => entry.document);
  }

  note(removed: Document[], added: Document[]): void {
    for (const document of removed) if (!this.added.delete(document)) this.removed.add(document);
    for (const document of added) this.added.add(document);
  }

  /** Whether sorting afresh would be no more work than merging. */
  get isFarBehind(): boolean {
    return this.added.size + this.removed.size > this.keys.length;
  }

  /** The entries that begin with `prefix` and have their next field between the bounds. */
  range(prefix: Value[], lower?: Bound, upper?: Bound): Span {
    this.catchUp();
    const from = lower ? this.seek([...prefix, lower.value], !lower.inclusive) : this.seek(prefix, false);
    const to = upper ? this.seek([...prefix, upper.value], upper.inclusive) : this.seek(prefix, true);
    return { documents: this.documents, from, to: Math.max(from, to) };
  }

  get selectivity(): number {
    this.catchUp();
    return this.keys.length === 0 ? 1 : new ValueSet(this.keys).size / this.keys.length;
  }

  private keyOf(document: Document): Value[] | undefined {
    if (this.definition.type !== "geo") return indexKey(document, this.paths, this.definition.sparse);
    const place = placeOf(document, this.definition);
    return place && [place.latitude];
  }

  private entriesOf(documents: Iterable<Document>): Entry[] {
    const entries: Entry[] = [];
    for (const document of documents) {
      const key = this.keyOf(document);
      if (key) entries.push({ key, document });
    }
    return entries.sort((a, b) => this.order(a.key, b.key));
  }

  /** Makes new arrays, as a paused query may be reading the old ones. */
  private catchUp(): void {
    if (this.added.size + this.removed.size === 0) return;
    const gaps = this.positionsOfRemoved();
    const entries = this.entriesOf(this.added);
    const keys = new Array<Value[]>(this.keys.length - gaps.length + entries.length);
    const documents = new Array<Document>(keys.length);
    let [read, written, gapsPassed] = [0, 0, 0];
    const keepUpTo = (end: number): void => {
      for (; read < end; read++) {
        if (gapsPassed < gaps.length && gaps[gapsPassed] === read) gapsPassed++;
        else {
          keys[written] = this.keys[read] as Value[];
          documents[written++] = this.documents[read] as Document;
        }
      }
    };
    for (const { key, document } of entries) {
      keepUpTo(this.seek(key, true));
      keys[written] = key;
      documents[written++] = document;
    }
    keepUpTo(this.keys.length);
    [this.keys, this.documents] = [keys, documents];
    this.added.clear();
    this.removed.clear();
  }

  /** In rising order. Each run of equal keys is searched once. */
  private positionsOfRemoved(): number[] {
    const positions: number[] = [];
    let position = 0;
    for (const { key } of this.entriesOf(this.removed)) {
      const end = this.seek(key, true);
      for (position = Math.max(position, this.seek(key, false)); position < end; position++) {
        if (this.removed.has(this.documents[position] as Document)) positions.push(position);
      }
    }
    return positions;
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
