import type { CollectionKind } from "../database/writer.js";
import { badData, type Origin, place, quote } from "./bad-data.js";
import { kindOf, toDocument } from "./document.js";
import type { Layout } from "./graph-description.js";
import { GivenKeys } from "./keys.js";
import type { Source } from "./source.js";

export interface Dataset {
  readonly sources: readonly Source[];
  readonly layout: Layout;
  /** Files that hold no collection. */
  readonly skipped?: readonly { label: string; reason: string }[];
  /** What the readers assumed. It may grow while the rows are first read. */
  readonly notes?: readonly string[];
}

export interface CheckedCollection {
  readonly name: string;
  readonly kind: CollectionKind;
  /** Absent for a collection that only the graph names. */
  readonly data?: { readonly source: Source; readonly keyPrefix: string };
}

export interface CheckedDataset {
  readonly collections: readonly CheckedCollection[];
  readonly layout: Layout;
}

/** Reads every row without the database, so that a broken file leaves nothing half written. */
export async function checkDataset({ sources, layout }: Dataset): Promise<CheckedDataset> {
  const collections = new Map<string, CheckedCollection>();
  for (const source of sources) collections.set(source.collection, await checkSource(source, layout));
  for (const [name, kind] of layout.kinds) {
    checkName(name, layout);
    if (!collections.has(name)) collections.set(name, { name, kind });
  }
  const stray = layout.indexes.find(({ collection }) => !collections.has(collection));
  if (stray) throw badData(layout, `An index is on ${quote(stray.collection)}, which is none of the collections.`);
  return { collections: [...collections.values()], layout };
}

async function checkSource(source: Source, layout: Layout): Promise<CheckedCollection> {
  const name = source.collection;
  checkName(name, source);
  const declared = layout.kinds.get(name);
  const keys = new GivenKeys();
  let kind = declared;
  for await (const row of source.rows()) {
    const document = toDocument(source, row);
    kind ??= kindOf(document);
    if (kindOf(document) !== kind) {
      const fact = kind === "edge" ? "This document lacks _from and _to" : "This document has _from and _to";
      const why = declared ? `${layout.label} makes this a collection of` : "those before it are";
      throw badData(source, `${fact}, but ${why} ${kind === "edge" ? "edges" : "vertices"}.`, row.at);
    }
    const earlier = document._key === undefined ? undefined : keys.add(document._key, row.at);
    if (earlier !== undefined) {
      throw badData(source, `The _key ${quote(document._key)} is also that of ${place(source, earlier)}.`, row.at);
    }
  }
  return { name, kind: kind ?? (await kindOfEmpty(source)), data: { source, keyPrefix: keys.freePrefix() } };
}

async function kindOfEmpty(source: Source): Promise<CollectionKind> {
  const columns = (await source.columns?.()) ?? [];
  return columns.includes("_from") && columns.includes("_to") ? "edge" : "vertex";
}

/** Only what every server refuses. Whether it takes spaces or accents depends on its settings. */
function checkName(name: string, origin: Origin): void {
  if (/^$|^[\d_. ]|[/:\p{Cc}]| $/u.test(name)) {
    throw badData(origin, `${quote(name)} cannot name a collection. Start with a letter, and use no "/" or ":".`);
  }
}
