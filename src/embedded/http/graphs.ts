import { EngineError, notImplemented } from "../errors.js";
import { collectionsOf, type EdgeDefinition, type Graph } from "../storage/database.js";
import { whileLocked } from "../storage/locking.js";
import { attributeOf, isObject, isStringArray, type Value } from "../values/value.js";
import { flag, objectBody, success, type ApiRequest, type Reply, type Routes } from "./route.js";

function describe({ name, revision, edgeDefinitions, orphanCollections }: Graph): object {
  return { _key: name, _id: `_graphs/${name}`, _rev: `_${revision}`, name, edgeDefinitions, orphanCollections };
}

function toEdgeDefinition(value: Value): EdgeDefinition {
  const { collection, from, to } = isObject(value) ? value : {};
  if (typeof collection !== "string" || !isStringArray(from) || !isStringArray(to)) {
    throw new EngineError("malformedEdgeDefinition", "malformed edge definition");
  }
  return { collection, from: [...new Set(from)].sort(), to: [...new Set(to)].sort() };
}

function createGraph(request: ApiRequest): Reply {
  const { name, edgeDefinitions = [], orphanCollections = [], isSmart, options = null } = objectBody(request);
  if (isSmart || attributeOf(options, "replicationFactor") === "satellite") throw notImplemented("sharded graphs");
  if (typeof name !== "string" || !name || !Array.isArray(edgeDefinitions) || !isStringArray(orphanCollections)) {
    throw new EngineError("badParameter", "a graph needs a name, and arrays for edgeDefinitions and orphanCollections");
  }
  const graph = request.database.createGraph(name, edgeDefinitions.map(toEdgeDefinition), orphanCollections);
  return success(202, { graph: describe(graph) });
}

async function dropGraph(request: ApiRequest): Promise<Reply> {
  const { database, params } = request;
  const dropCollections = flag(request, "dropCollections");
  const members = dropCollections ? collectionsOf(database.graph(params[0])) : [];
  const collections = members.map((name) => database.collection(name));
  await whileLocked(database, collections, "exclusive", () => database.dropGraph(params[0], dropCollections));
  return success(202, { removed: true });
}

export const graphRoutes: Routes = {
  "GET gharial": ({ database }) => success(200, { graphs: [...database.graphs.values()].map(describe) }),
  "POST gharial": createGraph,
  "GET gharial/*": ({ database, params }) => success(200, { graph: describe(database.graph(params[0])) }),
  "DELETE gharial/*": dropGraph,
};
