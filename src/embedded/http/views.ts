import { collectionNotFound, EngineError, notImplemented } from "../errors.js";
import type { EngineOptions } from "../options.js";
import { linkCoverage } from "../search/coverage.js";
import { InvertedIndex } from "../search/inverted-index.js";
import type { Database } from "../storage/database.js";
import { nextTick } from "../storage/document.js";
import type { SearchView, ViewSource } from "../storage/search-view.js";
import { attributeOf, isObject, toText, type Value } from "../values/value.js";
import { SEGMENT_SETTINGS } from "./indexes.js";
import { type ApiRequest, objectBody, type Reply, type Routes, success } from "./route.js";

function summary({ id, name, type }: SearchView): object {
  return { id, name, type, globallyUniqueId: `embedded/${id}` };
}

function properties(view: SearchView, database: Database): object {
  const sources = database.sourcesOf(view);
  if (view.type === "arangosearch") {
    const links = Object.fromEntries(sources.map((each) => [each.collection.name, each.index.coverage.description]));
    return { ...summary(view), ...SEGMENT_SETTINGS, primarySort: [], primarySortCompression: "lz4", links };
  }
  const indexes = sources.map(({ collection, index }) => ({
    collection: collection.name,
    index: [...collection.inverted].find(([, each]) => each === index)?.[0].name,
  }));
  return { ...summary(view), indexes };
}

function linked(links: Value, database: Database, { viewLag }: EngineOptions): ViewSource[] {
  if (!isObject(links)) throw new EngineError("badParameter", "links must be an object");
  return Object.entries(links).map(([name, link]) => {
    const collection = database.collection(name);
    const coverage = linkCoverage(link, database.analyzers);
    return { collection, index: new InvertedIndex(coverage, collection.table.documents, viewLag) };
  });
}

function aliased(indexes: Value, database: Database): ViewSource[] {
  if (!Array.isArray(indexes)) throw new EngineError("badParameter", "indexes must be an array");
  return indexes.map((each) => {
    const collection = database.collection(toText(attributeOf(each, "collection")));
    const wanted = toText(attributeOf(each, "index"));
    const index = [...collection.inverted].find(([{ id, name }]) => wanted === id || wanted === name)?.[1];
    if (!index) throw new EngineError("badParameter", `Cannot find the inverted index '${wanted}'`);
    return { collection, index };
  });
}

function create(request: ApiRequest, engine: EngineOptions): Reply {
  const database: Database = request.database;
  const { name, type, links = {}, indexes = [], primarySort = [] } = objectBody(request);
  if (type !== "arangosearch" && type !== "search-alias") throw new EngineError("badParameter", "invalid view type");
  if (toText(primarySort) !== "[]") throw notImplemented("primarySort");
  database.checkFreeName(name);
  const sources = type === "arangosearch" ? linked(links, database, engine) : aliased(indexes, database);
  const view: SearchView = { id: nextTick(), name, type, sources };
  if (type === "arangosearch") for (const { collection, index } of sources) collection.links.add(index);
  database.searchViews.set(name, view);
  return { status: 201, body: properties(view, database) };
}

function named({ database, params: [name] }: ApiRequest): SearchView {
  const view = database.searchViews.get(name);
  if (!view) throw collectionNotFound(name);
  return view;
}

export const viewRoutes = (engine: EngineOptions): Routes => ({
  "GET view": ({ database }) => success(200, { result: [...database.searchViews.values()].map(summary) }),
  "POST view": (request) => create(request, engine),
  "GET view/*": (request) => success(200, summary(named(request))),
  "GET view/*/properties": (request) => success(200, properties(named(request), request.database)),
  "DELETE view/*": (request) => {
    const { name, sources } = named(request);
    for (const { collection, index } of sources) collection.links.delete(index);
    request.database.searchViews.delete(name);
    return success(200, { result: true });
  },
});
