import { collectionOf } from "../catalog/catalog.js";
import { chunksOf, COLLECTIONS_PER_QUERY } from "../compiler/aql-forms.js";
import { attachedEdgesQuery } from "../compiler/change-queries.js";
import { enforce } from "../limits/limits.js";
import { failure, type Removal } from "./changes.js";
import { isHidden, loadWithEnds, notYours } from "./hidden.js";
import type { Workspace } from "./workspace.js";

const AT = "changes.remove";

/** Returns how many documents went, with the edges of the vertices. An id of nothing is no fault. */
export async function removeDocuments(workspace: Workspace, removals: readonly Removal[]): Promise<number> {
  const { catalog } = workspace.session;
  await loadWithEnds(
    workspace,
    removals.map(({ id }) => id),
  );
  const doomed = new Map<string, string>();
  for (const { id, at } of removals) {
    const staged = workspace.get(id);
    if (staged && isHidden(workspace, staged)) throw notYours(staged, at);
    if (staged) doomed.set(id, at);
  }
  const vertices = [...doomed.keys()].filter((id) => catalog.get(collectionOf(id))?.kind === "vertex");
  const edges = vertices.length > 0 ? await attachedEdges(workspace, vertices) : [];
  await requireRemovable(workspace, edges, doomed);
  for (const id of edges) if (!doomed.has(id)) doomed.set(id, AT);
  for (const [id, at] of doomed) workspace.remove(id, at);
  await workspace.flush();
  return doomed.size;
}

async function attachedEdges(workspace: Workspace, vertices: readonly string[]): Promise<string[]> {
  const { view, limits } = workspace.session;
  if (view.whole.missing.some(({ kind }) => kind === "edge"))
    throw failure("DATABASE_UNAVAILABLE", AT, "An edge collection is missing, so a vertex's edges cannot be removed.");
  let edges: string[] = [];
  for (const names of chunksOf(view.whole.names("edge"), COLLECTIONS_PER_QUERY)) {
    edges = edges.concat(await workspace.query<string>(attachedEdgesQuery(names, vertices, limits.maxElements + 1)));
    enforce(limits, "maxElements", edges.length, AT);
  }
  return edges;
}

async function requireRemovable(
  workspace: Workspace,
  edges: readonly string[],
  entries: ReadonlyMap<string, string>,
): Promise<void> {
  const { view, catalog } = workspace.session;
  if (!view.isRestricted) return;
  await loadWithEnds(
    workspace,
    edges.filter((id) => catalog.get(collectionOf(id))),
  );
  for (const id of edges) {
    const edge = workspace.get(id);
    if (edge && !isHidden(workspace, edge) && view.grant(edge.collection).write) continue;
    const at = entries.get(edge?.document._from as string) ?? entries.get(edge?.document._to as string) ?? AT;
    throw failure("FORBIDDEN", at, "A vertex has edges that your role may not remove.");
  }
}
