import type { CollectionKind } from "../database/writer.js";

export interface CollectionSummary {
  readonly name: string;
  readonly kind: CollectionKind;
  /** How many this import wrote. */
  readonly documents: number;
}

export interface ImportSummary {
  readonly graph?: string;
  readonly collections: readonly CollectionSummary[];
}

const NOUNS = { vertex: ["vertex", "vertices"], edge: ["edge", "edges"] } as const;

const digits = (count: number): string => count.toLocaleString("en-US");
const noun = (kind: CollectionKind, count: number): string => NOUNS[kind][count === 1 ? 0 : 1];

/** The totals, then a line for each collection, vertices first. There is no final line break. */
export function describeImport({ graph, collections }: ImportSummary): string {
  const ofKind = (kind: CollectionKind): CollectionSummary[] => collections.filter((each) => each.kind === kind);
  const total = (kind: CollectionKind): string => {
    const count = ofKind(kind).reduce((sum, { documents }) => sum + documents, 0);
    return `${digits(count)} ${noun(kind, count)}`;
  };
  const nameWidth = Math.max(...collections.map(({ name }) => name.length));
  const countWidth = Math.max(...collections.map(({ documents }) => digits(documents).length));
  const lines = [...ofKind("vertex"), ...ofKind("edge")].map(
    ({ name, kind, documents }) =>
      `  ${name.padEnd(nameWidth)}  ${digits(documents).padStart(countWidth)} ${noun(kind, documents)}`,
  );
  const target = graph === undefined ? "" : ` into the graph "${graph}"`;
  return [`Imported ${total("vertex")} and ${total("edge")}${target}.`, ...lines].join("\n");
}
