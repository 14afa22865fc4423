import type { Edge, Vertex } from "../server/search.js";

const LABELS = ["name", "title", "label", "code", "desc", "description"];

export const collectionIn = (id: string): string => id.slice(0, id.indexOf("/"));

/** Of these attributes, the one that `labelOf` prefers. */
export const labelAttribute = (paths: readonly string[]): string =>
  LABELS.flatMap((label) => paths.filter((path) => path.toLowerCase() === label))[0] ?? "_key";

/** What a person would call it, or else its key. */
export function labelOf({ _id, _document }: Vertex): string {
  const entries = Object.entries(_document ?? {}).filter(
    (entry): entry is [string, string] => typeof entry[1] === "string" && entry[1] !== "",
  );
  const named = LABELS.flatMap((label) => entries.filter(([name]) => name.toLowerCase() === label));
  return named[0]?.[1] ?? _id.slice(_id.indexOf("/") + 1);
}

export const nameOf = ({ _collection, _via }: Pick<Edge, "_collection" | "_via">): string =>
  _collection ?? `via ${[...new Set(_via.map(({ _id }) => collectionIn(_id)))].join(", ")}`;
