import { quote } from "../errors/did-you-mean.js";
import { GatewayError } from "../errors/gateway-error.js";
import type { Connection } from "./connection.js";
import { DatabaseError, ERROR_NUM } from "./database-error.js";

/** Words a database's failure for the operator, who unlike a client may learn its address and its user. */
export function explainFailure({ url, user, database }: Connection, error: unknown): unknown {
  if (!(error instanceof DatabaseError)) return error;
  const { errorNum, status, message } = error.report;
  const explained = (text: string): GatewayError => new GatewayError(error.code, text);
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
