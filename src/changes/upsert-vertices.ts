import { holdersQuery, type HoldersRow } from "../compiler/change-queries.js";
import { quote } from "../errors/did-you-mean.js";
import { type AttributePath, valueAt } from "../json/attribute-path.js";
import { canonicalJson, type JsonObject } from "../json/json.js";
import { failure, type VertexChange } from "./changes.js";
import { notYours } from "./hidden.js";
import type { Staged, Workspace } from "./workspace.js";

/** Finds the vertices of one collection by their values at some paths. */
class Finder {
  readonly entries: VertexChange[] = [];
  readonly #candidates = new Map<string, Set<Staged>>();
  readonly #storedSeveralTimes = new Set<string>();

  constructor(
    readonly collection: string,
    private readonly paths: readonly AttributePath[],
  ) {}

  /** Returns the ids of the stored vertices that its entries may find. */
  async search(workspace: Workspace): Promise<string[]> {
    const wanted = this.entries.map(({ attributes }) => this.#valuesIn(attributes));
    const rows = await workspace.query<HoldersRow>(
      holdersQuery(this.collection, this.paths, wanted, workspace.session.view),
    );
    for (const [values, , count] of rows) if (count > 1) this.#storedSeveralTimes.add(canonicalJson(values));
    return rows.map(([, id]) => id);
  }

  /** To be told again whenever a vertex changes. */
  note(vertex: Staged): void {
    if (vertex.collection !== this.collection) return;
    const values = canonicalJson(this.#valuesIn(vertex.document));
    this.#candidates.set(values, (this.#candidates.get(values) ?? new Set<Staged>()).add(vertex));
  }

  find({ attributes, at }: VertexChange): Staged | undefined {
    const values = canonicalJson(this.#valuesIn(attributes));
    const found = [...(this.#candidates.get(values) ?? [])].filter(
      ({ document }) => canonicalJson(this.#valuesIn(document)) === values,
    );
    if (found.length <= 1 && !this.#storedSeveralTimes.has(values)) return found[0];
    const message = `Several vertices of ${quote(this.collection)} have these values. Give a key, or match on more attributes.`;
    throw failure("CONFLICT", `${at}.matchOn`, message);
  }

  #valuesIn(document: JsonObject): unknown[] {
    return this.paths.map((path) => valueAt(document, path));
  }
}

const idOf = ({ collection, key }: VertexChange): string | undefined => key && `${collection}/${key}`;
const signatureOf = ({ collection, matchOn }: VertexChange): string => JSON.stringify([collection, matchOn]);

/** Returns the id of each. An entry also finds what an earlier one made. */
export async function upsertVertices(workspace: Workspace, entries: readonly VertexChange[]): Promise<string[]> {
  const finders = new Map<string, Finder>();
  for (const entry of entries) {
    if (!entry.matchOn) continue;
    const finder = finders.get(signatureOf(entry)) ?? new Finder(entry.collection, entry.matchOn);
    finders.set(signatureOf(entry), finder);
    finder.entries.push(entry);
  }
  const note = (vertex: Staged | undefined): void => finders.forEach((finder) => vertex && finder.note(vertex));
  const found: string[][] = [];
  for (const finder of finders.values()) found.push(await finder.search(workspace));
  await workspace.load([...found.flat(), ...entries.flatMap((entry) => idOf(entry) ?? [])]);
  for (const id of found.flat()) note(workspace.get(id));

  const vertices = entries.map((entry) => {
    const existing = workspace.get(idOf(entry) ?? "") ?? finders.get(signatureOf(entry))?.find(entry);
    const vertex = upsert(workspace, existing, entry);
    note(vertex);
    return vertex;
  });
  await workspace.flush();
  return vertices.map(({ id }) => id as string);
}

function upsert(workspace: Workspace, existing: Staged | undefined, entry: VertexChange): Staged {
  const { collection, key, attributes, ifRevision, at } = entry;
  if (existing && !existing.isVisible) throw notYours(existing, at);
  if (ifRevision !== undefined && existing?.document._rev !== ifRevision) {
    const fact = existing ? "The vertex has changed since" : "There is no such vertex, and so none with";
    throw failure("CONFLICT", `${at}.ifRevision`, `${fact} the revision ${quote(ifRevision)}. Read it again.`);
  }
  if (!existing) return workspace.make(collection, key, attributes, at);
  workspace.merge(existing, attributes, at);
  return existing;
}
