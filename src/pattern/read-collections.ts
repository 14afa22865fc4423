import { type CollectionKind, describeMissing } from "../catalog/catalog.js";
import { didYouMean, quote } from "../errors/did-you-mean.js";
import { GatewayError } from "../errors/gateway-error.js";
import type { Maybe } from "./input.js";
import { enforce } from "./limits.js";
import type { Reading } from "./reading.js";

export function checkCollection(kind: CollectionKind, name: string, at: string, reading: Reading): void {
  if (reading.catalog.get(name)?.kind === kind) return;
  reading.catalog.requirePresent(name);
  const hint = didYouMean(name, reading.catalog.names(kind));
  reading.problem(at, `The graph has no ${kind} collection ${quote(name)}.${hint}`);
}

/** Without one of them, a pattern would find less, and an `absent` part more. */
function everyCollection(kind: CollectionKind, at: string, { catalog }: Reading): readonly string[] {
  const missing = catalog.missing.filter((each) => each.kind === kind);
  if (missing.length === 0) return catalog.names(kind);
  throw new GatewayError("DATABASE_UNAVAILABLE", `${describeMissing(missing)} To ask without, give ${at}.`);
}

/** A walk may cross vertices of any collection. It fails if its edges are known to lead into a missing one. */
export function checkCrossedCollections(edgeCollections: readonly string[], at: string, reading: Reading): void {
  const { catalog } = reading;
  const missing = catalog.missing.filter(({ kind }) => kind === "vertex");
  if (missing.length === 0) return;
  for (const { from, to, definition, links } of catalog.named(edgeCollections)) {
    const ends = [{ from, to }, ...(definition ? [definition] : []), ...links].flatMap((each) => [each.from, each.to]);
    for (const name of ends.flat()) catalog.requirePresent(name);
  }
  reading.warn("COLLECTION_MISSING", at, `${describeMissing(missing)} No walk crosses a vertex there.`);
}

/** With no names, every collection of that kind. */
export function readCollectionList(
  kind: CollectionKind,
  names: Maybe<readonly string[]>,
  at: string,
  reading: Reading,
): readonly string[] {
  if (names == null) return everyCollection(kind, at, reading);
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
  if (reading.catalog.names(kind).length === 0 && one == null && many == null)
    reading.problem(at, `The graph has no ${kind} collection.`);
  if (one == null) return readCollectionList(kind, many, `${at}.${field}s`, reading);
  if (many != null) reading.problem(`${at}.${field}s`, `Give either ${field} or ${field}s, not both.`);
  checkCollection(kind, one, `${at}.${field}`, reading);
  return [one];
}
