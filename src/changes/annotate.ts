import { collectionOf } from "../catalog/catalog.js";
import { boundVerticesQuery } from "../compiler/change-queries.js";
import { bindingBlocks, segmentsOf } from "../language/pattern.js";
import type { Annotation } from "./changes.js";
import { requireWrite } from "./rights.js";
import type { Workspace } from "./workspace.js";

/** The ids of the vertices that an annotation is for. Past `most`, only enough to show that there are more. */
export async function findTargets(
  workspace: Workspace,
  { pattern, node }: Annotation,
  most: number,
): Promise<string[]> {
  const found: string[][] = [];
  for (const segment of segmentsOf(pattern)) {
    if (!bindingBlocks(segment).some(({ nodes }) => nodes.includes(node))) continue;
    const plan = await workspace.session.plan(segment);
    found.push(await workspace.query<string>(boundVerticesQuery(plan, node, most + 1)));
  }
  return [...new Set(found.flat())];
}

export async function mergeInto(
  workspace: Workspace,
  targets: readonly string[],
  { attributes, at }: Annotation,
): Promise<void> {
  if (!attributes) return;
  for (const name of new Set(targets.map(collectionOf))) requireWrite(workspace.session.view, name, attributes, at);
  await workspace.load(targets);
  for (const id of targets) {
    const vertex = workspace.get(id);
    if (vertex) workspace.merge(vertex, attributes, at);
  }
}
