import type { Connection } from "./connection.js";
import { ERROR_NUM, hasErrorNum } from "./database-error.js";
import { type AqlQuery, type QueryResult, type QuerySettings, runQuery } from "./run-query.js";

/**
 * A path search also meets what the pattern excludes: a negative weight (1948), a missing vertex under `failOnWarning`
 * (1202), a collection that is undeclared (1521), dropped or forbidden, or more paths than fit in memory (32).
 */
const PATH_SEARCH_ERRORS = [1948, 1202, 1521, ERROR_NUM.collectionNotFound, ERROR_NUM.forbidden, 32];

/** Runs a query again without the server's path searches, if they may be why it failed. */
export async function withFallback<T>({ query, bindVars }: AqlQuery, run: (query: AqlQuery) => Promise<T>): Promise<T> {
  try {
    return await run({ query, bindVars });
  } catch (error) {
    if (bindVars.pathSearch !== true || !hasErrorNum(error, ...PATH_SEARCH_ERRORS)) throw error;
    return run({ query, bindVars: { ...bindVars, pathSearch: false } });
  }
}

export function runWithFallback<Row>(
  connection: Connection,
  query: AqlQuery,
  settings: QuerySettings,
): Promise<QueryResult<Row>> {
  return withFallback(query, (each) => runQuery<Row>(connection, each, settings));
}
