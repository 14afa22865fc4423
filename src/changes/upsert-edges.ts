import { createHash } from "node:crypto";
import { type Catalog, collectionOf, isKey } from "../catalog/catalog.js";
import { holdersQuery, type HoldersRow } from "../compiler/change-queries.js";
import { quote } from "../errors/did-you-mean.js";
import type { ValidationContext } from "../language/validation-context.js";
import { type EdgeChange, failure } from "./changes.js";
import { isHidden, loadWithEnds, notYours } from "./hidden.js";
import type { Staged, Workspace } from "./workspace.js";

/** An edge whose ends are known by their ids. */
export interface PlacedEdge extends EdgeChange {
  readonly from: string;
  readonly to: string;
}

/** By `endsKey`: how many stored edges have those ends and the id of one, or else the edge that this call made. */
type EdgesByEnds = Map<string, { readonly id?: string; readonly made?: Staged; readonly count: number }>;

const endsKey = (collection: string, from: unknown, to: unknown): string => JSON.stringify([collection, from, to]);

/** Returns the id of each. In the collections of `generatedKeys`, an edge without a key is found by its ends. */
export async function upsertEdges(
  workspace: Workspace,
  edges: readonly PlacedEdge[],
  generatedKeys: ReadonlySet<string>,
): Promise<string[]> {
  const isFoundByEnds = ({ collection, key }: PlacedEdge): boolean =>
    key === undefined && generatedKeys.has(collection);
  const keys = edges.map((edge) => (isFoundByEnds(edge) ? [] : keysFor(edge)));
  const byEnds = await searchByEnds(workspace, edges.filter(isFoundByEnds));
  const ids = edges.flatMap(({ collection, from, to }, i) => [
    from,
    to,
    ...(keys[i] ?? []).map((key) => `${collection}/${key}`),
  ]);
  await loadWithEnds(workspace, [...ids, ...[...byEnds.values()].flatMap(({ id }) => id ?? [])]);
  const validation = workspace.session.validation();
  for (const edge of edges) checkEnds(workspace, edge, validation);
  validation.throwIfFaulty();
  const staged = edges.map((edge, i) =>
    isFoundByEnds(edge) ? upsertByEnds(workspace, edge, byEnds) : upsertByKey(workspace, edge, keys[i] ?? []),
  );
  await workspace.flush();
  return staged.map(({ id }) => id as string);
}

/** Finds only the edges that the caller may see, as `matchOn` does with vertices. */
async function searchByEnds(workspace: Workspace, edges: readonly PlacedEdge[]): Promise<EdgesByEnds> {
  const found: EdgesByEnds = new Map();
  for (const name of new Set(edges.map(({ collection }) => collection))) {
    const wanted = edges.filter(({ collection }) => collection === name).map(({ from, to }) => [from, to]);
    const query = holdersQuery(name, [["_from"], ["_to"]], wanted, workspace.session.view);
    for (const [[from, to], id, count] of await workspace.query<HoldersRow>(query))
      found.set(endsKey(name, from, to), { id, count });
  }
  return found;
}

function upsertByEnds(workspace: Workspace, edge: PlacedEdge, byEnds: EdgesByEnds): Staged {
  const { collection, from, to, attributes, at } = edge;
  const { id = "", made, count = 0 } = byEnds.get(endsKey(collection, from, to)) ?? {};
  if (count > 1) throw failure("CONFLICT", at, `Several edges of ${quote(collection)} have these ends. Give a key.`);
  const existing = made ?? workspace.get(id);
  // An earlier entry may have moved the stored edge to other ends.
  if (existing?.document._from === from && existing.document._to === to) {
    workspace.merge(existing, attributes, at);
    return existing;
  }
  const staged = workspace.make(collection, undefined, { ...attributes, _from: from, _to: to }, at);
  byEnds.set(endsKey(collection, from, to), { made: staged, count: 0 });
  return staged;
}

/** The keys that it may have, the preferred first. Stored graphs depend on how these are made. */
function keysFor({ key, from, to }: PlacedEdge): string[] {
  if (key !== undefined) return [key];
  const hash = createHash("sha256").update(`${from}\n${to}`).digest("hex").slice(0, 40);
  return [`${from}-${to}`.replaceAll("/", "-"), hash].filter(isKey);
}

function checkEnds(workspace: Workspace, edge: PlacedEdge, validation: ValidationContext): void {
  for (const side of ["from", "to"] as const) {
    const at = `${edge.at}.${side}`;
    const allowed = validation.catalog.get(edge.collection)?.definition?.[side];
    if (!workspace.get(edge[side])?.isVisible) validation.problem(at, `There is no vertex ${quote(edge[side])}.`);
    else if (allowed && !allowed.includes(collectionOf(edge[side])))
      validation.problem(at, misfit(edge.collection, side, collectionOf(edge[side]), allowed, validation.catalog));
  }
}

function misfit(name: string, side: string, given: string, allowed: readonly string[], catalog: Catalog): string {
  const known = catalog.named(allowed).map((each) => quote(each.name));
  const rule = known.length > 0 ? `, only ${side} ${known.join(" or ")}` : "";
  return `The graph does not let ${quote(name)} lead ${side} ${quote(given)}${rule}.`;
}

function upsertByKey(workspace: Workspace, edge: PlacedEdge, keys: readonly string[]): Staged {
  const { collection, from, to, at } = edge;
  const attributes = { ...edge.attributes, _from: from, _to: to };
  const holders = keys.map((key) => workspace.get(`${collection}/${key}`));
  const existing = holders.find(
    (each) => each && (edge.key !== undefined || (each.document._from === from && each.document._to === to)),
  );
  if (existing) {
    if (isHidden(workspace, existing)) throw notYours(existing, at);
    workspace.merge(existing, attributes, at);
    return existing;
  }
  const free = keys[holders.indexOf(undefined)];
  if (free === undefined)
    throw failure("CONFLICT", at, "Edges with other ends have the keys that this one would get. Give it a key.");
  return workspace.make(collection, free, attributes, at, edge.key === undefined);
}
