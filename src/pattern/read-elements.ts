import { collectionOf } from "../catalog/catalog.js";
import { quote } from "../errors/did-you-mean.js";
import { allOf, ALWAYS, type Filter } from "./filter.js";
import type { EdgeInput, ElementInput, NodeInput } from "./input.js";
import { warnOfEnds } from "./likely-mistakes.js";
import { enforce } from "./limits.js";
import type { PatternEdge, PatternNode } from "./pattern.js";
import { checkCrossedCollections, readCollections } from "./read-collections.js";
import { readFilter } from "./read-filter.js";
import { readDirections, readHops, readWeight } from "./read-walk.js";
import type { Reading } from "./reading.js";

export function readNode(input: NodeInput, at: string, reading: Reading): PatternNode {
  const index = reading.count("maxNodes", at);
  const named = readCollections("vertex", [input.collection, input.collections], at, reading);
  const { collections, filter } = heldTo(input.vertexIds, named, `${at}.vertexIds`, reading);
  return {
    kind: "node",
    id: input.id,
    index,
    at,
    collections,
    filter: allOf(filter, ownFilter(input, collections, at, reading)),
  };
}

function heldTo(
  ids: NodeInput["vertexIds"],
  allowed: readonly string[],
  at: string,
  reading: Reading,
): Pick<PatternNode, "collections" | "filter"> {
  if (!ids) return { collections: allowed, filter: ALWAYS };
  enforce(reading.limits, "maxListLength", ids.length, at);
  const named = new Set(ids.map(collectionOf));
  const collections = allowed.filter((name) => named.has(name));
  if (collections.length < named.size) {
    const stray = ids.findIndex((id) => !collections.includes(collectionOf(id)));
    const message = `${quote(ids[stray])} cannot fill this node. An id is one of its collections, a slash and a key.`;
    reading.warn("ID_OF_OTHER_COLLECTION", `${at}.${stray}`, message);
  }
  return {
    collections: collections.length > 0 ? collections : allowed.slice(0, 1),
    filter: { kind: "oneOf", path: ["_id"], values: ids, at },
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
  const collections = readCollections("edge", [input.name, input.names], at, reading);
  const anyVertex = reading.catalog.names("vertex");
  const { weight, isWeighable } = readWeight(input, collections, at, reading);
  const unattached = {
    kind: "edge",
    id: input.id,
    index,
    at,
    collections,
    filter: allOf(ownFilter(input, collections, at, reading), isWeighable),
    ...readDirections(input, collections, at, reading),
    ...readHops(input, at, reading),
    weight,
    through: allOf(readFilter(input.through, anyVertex, `${at}.through`, reading), reading.view.visible(anyVertex)),
    skip: input.skip ? readFilter(input.skip, anyVertex, `${at}.skip`, reading) : undefined,
  } as const;
  const edge = source && target && { ...unattached, source, target };
  if (edge) warnOfEnds(edge, reading);
  if (unattached.maxHops > 1) checkCrossedCollections(collections, at, reading);
  return edge;
}

function ownFilter(
  { userData, where }: ElementInput,
  collections: readonly string[],
  at: string,
  reading: Reading,
): Filter {
  return allOf(
    readFilter({ userData }, collections, at, reading),
    readFilter(where, collections, `${at}.where`, reading),
    reading.view.visible(collections),
  );
}
