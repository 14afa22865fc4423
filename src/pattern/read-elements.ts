import { collectionOf } from "../catalog/catalog.js";
import { quote } from "../errors/did-you-mean.js";
import { allOf, type Filter } from "./filter.js";
import type { EdgeInput, ElementInput, NodeInput } from "./input.js";
import { enforce } from "./limits.js";
import type { PatternEdge, PatternNode } from "./pattern.js";
import { readCollections } from "./read-collections.js";
import { readFilter } from "./read-filter.js";
import type { Reading } from "./reading.js";

export function readNode(input: NodeInput, at: string, reading: Reading): PatternNode {
  const index = reading.count("maxNodes", at);
  const collections = readCollections("vertex", [input.collection, input.collections], at, reading);
  const node = { kind: "node", id: input.id, index, at, collections, filter: ownFilter(input, at, reading) } as const;
  return input.vertexIds ? heldTo(node, input.vertexIds, `${at}.vertexIds`, reading) : node;
}

function heldTo(node: PatternNode, ids: readonly string[], at: string, reading: Reading): PatternNode {
  enforce(reading.limits, "maxListLength", ids.length, at);
  const allowed = new Set(node.collections);
  const stray = ids.findIndex((id) => !allowed.has(collectionOf(id)));
  if (stray >= 0) {
    const message = `${quote(ids[stray])} cannot fill this node. An id is one of its collections, a slash and a key.`;
    reading.warn("ID_OF_OTHER_COLLECTION", `${at}.${stray}`, message);
  }
  const named = new Set(ids.map(collectionOf));
  const collections = node.collections.filter((name) => named.has(name));
  return {
    ...node,
    collections: collections.length > 0 ? collections : node.collections.slice(0, 1),
    filter: allOf({ kind: "oneOf", path: ["_id"], values: ids, at }, node.filter),
  };
}

/** Undefined where an end is unknown. */
export function readEdge(
  input: EdgeInput,
  at: string,
  nodes: readonly PatternNode[],
  reading: Reading,
): PatternEdge | undefined {
  const index = reading.count("maxEdges", at);
  const source = reading.find("node", input.source, nodes, `${at}.source`);
  const target = reading.find("node", input.target, nodes, `${at}.target`);
  const edge = {
    kind: "edge",
    id: input.id,
    index,
    at,
    collections: readCollections("edge", [input.name, input.names], at, reading),
    filter: ownFilter(input, at, reading),
    direction: input.direction,
    ...readHops(input, at, reading),
    through: readFilter(input.through, `${at}.through`, reading),
    skip: input.skip ? readFilter(input.skip, `${at}.skip`, reading) : undefined,
  } as const;
  return source && target && { ...edge, source, target };
}

function readHops(
  input: EdgeInput,
  at: string,
  reading: Reading,
): Pick<PatternEdge, "minHops" | "maxHops" | "shortest"> {
  const { minHops, shortest } = input;
  const maxHops = input.maxHops ?? Math.max(minHops, 1);
  enforce(reading.limits, "maxHops", maxHops, `${at}.${input.maxHops == null ? "minHops" : "maxHops"}`);
  if (maxHops < minHops) reading.problem(`${at}.maxHops`, `maxHops must be at least minHops, which is ${minHops}.`);
  if (shortest && input.maxHops == null)
    reading.problem(`${at}.maxHops`, "shortest needs maxHops: say how far to search.");
  if (shortest && minHops > 1) reading.problem(`${at}.minHops`, "With shortest, minHops must be 0 or 1.");
  return { minHops, maxHops, shortest };
}

function ownFilter({ userData, where }: ElementInput, at: string, reading: Reading): Filter {
  return allOf(readFilter({ userData }, at, reading), readFilter(where, `${at}.where`, reading));
}
