import { collectionOf } from "../catalog/catalog.js";
import { ERROR_NUM, hasErrorNum } from "../database/database-error.js";
import type { Locks } from "../database/transaction.js";
import type { FoundEdge } from "../matching/path.js";
import type { Session } from "../matching/session.js";
import { enforce } from "../pattern/limits.js";
import type { View } from "../pattern/view.js";
import { findTargets, mergeInto } from "./annotate.js";
import { type Changes, type End, writesOf } from "./changes.js";
import { removeDocuments } from "./remove.js";
import { requireRights } from "./rights.js";
import { upsertEdges } from "./upsert-edges.js";
import { upsertVertices } from "./upsert-vertices.js";
import { Workspace } from "./workspace.js";

export interface Applied {
  readonly vertices: readonly string[];
  readonly edges: readonly FoundEdge[];
  readonly annotated: number;
  readonly removed: number;
}

const MOST_ATTEMPTS = 4;

/** One transaction. After a conflict it tries again with its collections to itself, so that it cannot lose twice to its like. */
export async function applyChanges(session: Session, changes: Changes): Promise<Applied> {
  requireRights(changes, session.view);
  const { write, exclusive } = locksFor(changes, session.view);
  const writes = [...writesOf(changes), ...changes.annotations];
  const attributes = [...new Set(writes.flatMap((each) => Object.keys(each.attributes ?? {})))];

  for (let attempt = 1; ; attempt++) {
    const locks = attempt === 1 ? { write, exclusive } : { write: [], exclusive: [...write, ...exclusive] };
    try {
      return await session.transact(locks, (transaction) =>
        apply(new Workspace(session, transaction, attributes), changes),
      );
    } catch (error) {
      if (attempt === MOST_ATTEMPTS || !mayPassNextTime(error, locks)) throw error;
    }
  }
}

function mayPassNextTime(error: unknown, locks: Locks): boolean {
  const cause = (error as Error).cause ?? error;
  // With no other writer, a value that is not unique stays so.
  if (hasErrorNum(cause, ERROR_NUM.notUnique)) return locks.write.length > 0;
  return hasErrorNum(cause, ERROR_NUM.writeConflict, ERROR_NUM.deadlock);
}

/**
 * Writes to one key conflict by themselves. What does not is locked exclusively: a search by attributes, which another
 * call could also find empty, and the edges of a removed vertex, to which another call could add.
 */
function locksFor(changes: Changes, view: View): Locks {
  const { vertices, annotations, removals } = changes;
  const removedFrom = removals.map(({ id }) => collectionOf(id));
  const removesVertex = removedFrom.some((name) => view.catalog.get(name)?.kind === "vertex");
  const exclusive = new Set([
    ...vertices.flatMap(({ collection, matchOn }) => (matchOn ? [collection] : [])),
    ...(removesVertex ? view.whole.names("edge") : []),
  ]);
  const written = new Set([
    ...writesOf(changes).map(({ collection }) => collection),
    ...annotations.flatMap(({ attributes, node }) => (attributes ? node.collections : [])),
    ...removedFrom,
  ]);
  return {
    write: [...written].filter((name) => !exclusive.has(name) && view.grant(name).write),
    exclusive: [...exclusive],
  };
}

async function apply(workspace: Workspace, changes: Changes): Promise<Applied> {
  const { limits } = workspace.session;
  const targets: string[][] = [];
  for (const annotation of changes.annotations) {
    targets.push(await findTargets(workspace, annotation, limits.maxElements));
    enforce(
      limits,
      "maxElements",
      targets.reduce((sum, { length }) => sum + length, 0),
      annotation.at,
    );
  }

  const vertices = await upsertVertices(workspace, changes.vertices);
  const idOf = (end: End): string => (typeof end === "string" ? end : (vertices[end] as string));
  const edges = changes.edges.map((edge) => ({ ...edge, from: idOf(edge.from), to: idOf(edge.to) }));
  const links = changes.annotations.flatMap(({ link }, i) =>
    link ? (targets[i] ?? []).map((from) => ({ ...link, from, to: idOf(link.to) })) : [],
  );
  const edgeIds = await upsertEdges(workspace, [...edges, ...links]);
  for (const [i, annotation] of changes.annotations.entries()) await mergeInto(workspace, targets[i] ?? [], annotation);
  await workspace.flush();
  await workspace.requireWrittenVisible();

  return {
    vertices,
    edges: edges.map(({ from, to }, i) => ({ id: edgeIds[i] as string, from, to })),
    annotated: new Set(targets.flat()).size,
    removed: await removeDocuments(workspace, changes.removals),
  };
}
