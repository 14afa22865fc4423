import { quote } from "../errors/did-you-mean.js";
import { GatewayError } from "../errors/gateway-error.js";
import type { Connection } from "./connection.js";
import { DatabaseError, ERROR_NUM } from "./database-error.js";

/** This error names the collection that failed while the catalog was being read. */
export class CollectionReadError extends DatabaseError {
  constructor(
    readonly collection: string,
    { code, message, report }: DatabaseError,
  ) {
    super(code, message, report);
  }
}

/** Words a database's failure for the operator, who unlike a client may learn its address and its user. */
export function explainFailure({ url, user, database }: Connection, error: unknown): unknown {
  if (!(error instanceof DatabaseError)) return error;
  const { errorNum, status, message } = error.report;
  const isOfCollection = error instanceof CollectionReadError;
  const subject = isOfCollection ? `The collection ${quote(error.collection)} could not be read. ` : "";
  const explained = (text: string): GatewayError => new GatewayError(error.code, subject + text);
  if (isOfCollection && error.code === "QUERY_TIMEOUT")
    return explained(`A query on it ran out of time at ${url}, or was killed. With --catalog, none is needed.`);
  if (isOfCollection && status === undefined) return explained(`The request to ${url} failed (${message}).`);
  if (status === undefined) return explained(`The database at ${url} is unreachable (${message}).`);
  if (status === 401) {
    return explained(
      `The server at ${url} refused the login of user ${quote(user)} to the database ${quote(database)}.`,
    );
  }
  if (errorNum === ERROR_NUM.databaseNotFound)
    return explained(`The server at ${url} has no database ${quote(database)}.`);
  if (errorNum === undefined)
    return explained(`The server at ${url} answered ${message}: it is not ready, or not ArangoDB.`);
  return explained(`${error.message} The server at ${url} said: ${message}`);
}
