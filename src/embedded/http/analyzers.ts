import { EngineError } from "../errors.js";
import type { Analyzer } from "../search/analyzer.js";
import type { Database } from "../storage/database.js";
import { type ApiRequest, flag, objectBody, type Routes, success } from "./route.js";

function describe(analyzer: Analyzer, { analyzers }: Database): object {
  const { type, properties, features } = analyzer;
  return { name: analyzers.fullName(analyzer), type, properties, features };
}

function named({ database, params: [name] }: ApiRequest): Analyzer {
  const analyzer = database.analyzers.find(name);
  if (!analyzer) throw new EngineError("documentNotFound", `Unable to find analyzer '${name}'`);
  return analyzer;
}

export const analyzerRoutes: Routes = {
  "GET analyzer": ({ database }) =>
    success(200, { result: database.analyzers.all.map((each) => describe(each, database)) }),
  "GET analyzer/*": (request) => success(200, describe(named(request), request.database)),
  "POST analyzer": (request) => {
    const { database } = request;
    const before = database.analyzers.all;
    const analyzer = database.analyzers.ensure(objectBody(request));
    return { status: before.includes(analyzer) ? 200 : 201, body: describe(analyzer, database) };
  },
  "DELETE analyzer/*": (request) => {
    const { analyzers, collections } = request.database;
    const analyzer = named(request);
    const indexes = [...collections.values()].flatMap((collection) => collection.searchIndexes);
    if (!flag(request, "force") && indexes.some(({ coverage }) => coverage.analyzers.has(analyzer))) {
      throw new EngineError("conflict", `analyzer in-use while removing analyzer '${analyzer.name}'`);
    }
    analyzers.drop(analyzer);
    return success(200, { name: analyzers.fullName(analyzer) });
  },
};
