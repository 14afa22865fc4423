import { collectionOf } from "../catalog/catalog.js";
import { quote } from "../errors/did-you-mean.js";
import type { GatewayError } from "../errors/gateway-error.js";
import { failure } from "./changes.js";
import type { Staged, Workspace } from "./workspace.js";

/** Loads these documents, and all that it takes to tell whether the caller may see them. */
export async function loadWithEnds(workspace: Workspace, ids: readonly string[]): Promise<void> {
  const { view, catalog } = workspace.session;
  await workspace.load(ids);
  if (!view.isRestricted) return;
  const ends = ids.flatMap((id) => endsOf(workspace, workspace.get(id)));
  await workspace.load(ends.filter((id) => catalog.get(collectionOf(id))));
}

/** An edge is hidden with either of its ends. One that is only missing hides nothing. */
export function isHidden(workspace: Workspace, staged: Staged): boolean {
  const { view, catalog } = workspace.session;
  const hides = (end: string): boolean => !catalog.get(collectionOf(end)) || workspace.get(end)?.isVisible === false;
  return !staged.isVisible || (view.isRestricted && endsOf(workspace, staged).some(hides));
}

export function notYours({ id }: Staged, at: string): GatewayError {
  return failure("FORBIDDEN", at, `Your role may not change ${quote(id)}.`);
}

function endsOf({ session }: Workspace, staged: Staged | undefined): string[] {
  if (!staged || session.catalog.get(staged.collection)?.kind !== "edge") return [];
  return [staged.document._from, staged.document._to] as string[];
}
