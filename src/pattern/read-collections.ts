import type { CollectionKind } from "../catalog/catalog.js";
import { didYouMean, quote } from "../errors/did-you-mean.js";
import { GatewayError } from "../errors/gateway-error.js";
import type { Maybe } from "./input.js";
import { enforce } from "./limits.js";
import type { Reading } from "./reading.js";

export function checkCollection(kind: CollectionKind, name: string, at: string, reading: Reading): void {
  if (reading.catalog.get(name)?.kind === kind) return;
  if (reading.catalog.missing.includes(name))
    throw new GatewayError("DATABASE_UNAVAILABLE", `The collection ${quote(name)} is missing from the database.`);
  const hint = didYouMean(name, reading.catalog.names(kind));
  reading.problem(at, `The graph has no ${kind} collection ${quote(name)}.${hint}`);
}

/** With no names, every collection of that kind. */
export function readCollectionList(
  kind: CollectionKind,
  names: Maybe<readonly string[]>,
  at: string,
  reading: Reading,
): readonly string[] {
  if (names == null) return reading.catalog.names(kind);
  enforce(reading.limits, "maxListLength", names.length, at);
  if (names.length === 0) reading.problem(at, `The list is empty. Leave it out to allow any ${kind} collection.`);
  names.forEach((name, i) => checkCollection(kind, name, `${at}.${i}`, reading));
  return [...new Set(names)].sort();
}

/** Reads a node's `collection` or `collections`, or an edge's `name` or `names`. */
export function readCollections(
  kind: CollectionKind,
  [one, many]: readonly [Maybe<string>, Maybe<readonly string[]>],
  at: string,
  reading: Reading,
): readonly string[] {
  const field = kind === "vertex" ? "collection" : "name";
  if (reading.catalog.names(kind).length === 0 && one == null && many == null) {
    for (const name of reading.catalog.missing) checkCollection(kind, name, at, reading);
    reading.problem(at, `The graph has no ${kind} collection.`);
  }
  if (one == null) return readCollectionList(kind, many, `${at}.${field}s`, reading);
  if (many != null) reading.problem(`${at}.${field}s`, `Give either ${field} or ${field}s, not both.`);
  checkCollection(kind, one, `${at}.${field}`, reading);
  return [one];
}
