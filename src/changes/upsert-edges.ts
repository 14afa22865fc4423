import { createHash } from "node:crypto";
import { type Catalog, collectionOf, isKey } from "../catalog/catalog.js";
import { quote } from "../errors/did-you-mean.js";
import type { Reading } from "../pattern/reading.js";
import { type EdgeChange, failure } from "./changes.js";
import { isHidden, loadWithEnds, notYours } from "./hidden.js";
import type { Workspace } from "./workspace.js";

/** An edge whose ends are known by their ids. */
export interface PlacedEdge extends EdgeChange {
  readonly from: string;
  readonly to: string;
}

/** Returns the id of each. */
export async function upsertEdges(workspace: Workspace, edges: readonly PlacedEdge[]): Promise<string[]> {
  const keys = edges.map(keysFor);
  const ids = edges.flatMap(({ collection, from, to }, i) => [
    from,
    to,
    ...(keys[i] ?? []).map((key) => `${collection}/${key}`),
  ]);
  await loadWithEnds(workspace, ids);
  const reading = workspace.session.reading();
  for (const edge of edges) checkEnds(workspace, edge, reading);
  reading.throwIfFaulty();
  return edges.map((edge, i) => upsert(workspace, edge, keys[i] ?? []));
}

/** The keys that it may have, the preferred first. Stored graphs depend on how these are made. */
function keysFor({ key, from, to }: PlacedEdge): string[] {
  if (key !== undefined) return [key];
  const hash = createHash("sha256").update(`${from}\n${to}`).digest("hex").slice(0, 40);
  return [`${from}-${to}`.replaceAll("/", "-"), hash].filter(isKey);
}

function checkEnds(workspace: Workspace, edge: PlacedEdge, reading: Reading): void {
  for (const side of ["from", "to"] as const) {
    const at = `${edge.at}.${side}`;
    const allowed = reading.catalog.get(edge.collection)?.definition?.[side];
    if (!workspace.get(edge[side])?.isVisible) reading.problem(at, `There is no vertex ${quote(edge[side])}.`);
    else if (allowed && !allowed.includes(collectionOf(edge[side])))
      reading.problem(at, misfit(edge.collection, side, collectionOf(edge[side]), allowed, reading.catalog));
  }
}

function misfit(name: string, side: string, given: string, allowed: readonly string[], catalog: Catalog): string {
  const known = catalog.named(allowed).map((each) => quote(each.name));
  const rule = known.length > 0 ? `, only ${side} ${known.join(" or ")}` : "";
  return `The graph does not let ${quote(name)} lead ${side} ${quote(given)}${rule}.`;
}

function upsert(workspace: Workspace, edge: PlacedEdge, keys: readonly string[]): string {
  const { collection, from, to, at } = edge;
  const attributes = { ...edge.attributes, _from: from, _to: to };
  const holders = keys.map((key) => workspace.get(`${collection}/${key}`));
  const existing = holders.find(
    (each) => each && (edge.key !== undefined || (each.document._from === from && each.document._to === to)),
  );
  if (existing) {
    if (isHidden(workspace, existing)) throw notYours(existing, at);
    workspace.merge(existing, attributes, at);
    return existing.id as string;
  }
  const free = keys[holders.indexOf(undefined)];
  if (free === undefined)
    throw failure("CONFLICT", at, "Edges with other ends have the keys that this one would get. Give it a key.");
  return workspace.make(collection, free, attributes, at).id as string;
}
