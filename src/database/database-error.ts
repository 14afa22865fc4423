import { ArangoError, HttpError } from "arangojs/errors";
import { badInput, type ErrorCode, GatewayError } from "../errors/gateway-error.js";

/** What the server itself said. It can quote AQL and stored values, so it is for operators, not for clients. */
export interface ServerReport {
  readonly errorNum?: number;
  readonly status?: number;
  readonly message: string;
}

export class DatabaseError extends GatewayError {
  constructor(
    code: ErrorCode,
    message: string,
    readonly report: ServerReport,
  ) {
    super(code, message);
  }
}

export const ERROR_NUM = { collectionNotFound: 1203, databaseNotFound: 1228, graphNotFound: 1924 } as const;

export function hasErrorNum(error: unknown, ...numbers: number[]): error is DatabaseError {
  return error instanceof DatabaseError && numbers.includes(error.report.errorNum ?? NaN);
}

/** What the gateway's AQL can be warned of: a missing vertex, a bad start, or a value that a function cannot take. */
const WARNINGS = [10, 1202, 1542, 1572];

/** Under `failOnWarning`, the server reports a warning as it does an error. */
export function asFailedWarning(error: unknown): unknown {
  if (!hasErrorNum(error, ...WARNINGS)) return error;
  const message = `The database warned: ${error.report.message} (${error.report.errorNum})`;
  return badInput([{ path: "options.failOnWarning", message }]);
}

type Meaning = readonly [code: ErrorCode, message: string];

const LOGIN_REFUSED: Meaning = ["DATABASE_UNAVAILABLE", "The database refused the gateway's login."];
const NOT_READY: Meaning = ["DATABASE_UNAVAILABLE", "The database is not ready to answer."];

// Error numbers hold still between ArangoDB versions; HTTP statuses do not.
const MEANINGS: readonly (readonly [errorNums: readonly number[], ...Meaning])[] = [
  [[1500], "QUERY_TIMEOUT", "The query ran out of time (options.maxRuntime, or --max-runtime), or was killed."],
  [[32], "LIMIT_EXCEEDED", "The query needs more memory than it may use (options.memoryLimit, or --max-memory)."],
  [[1522, 1524], "LIMIT_EXCEEDED", "The query is too large for the database."],
  [[ERROR_NUM.collectionNotFound], "DATABASE_UNAVAILABLE", "A collection of the graph is missing from the database."],
  [[ERROR_NUM.graphNotFound], "DATABASE_UNAVAILABLE", "The graph is missing from the database."],
  [[ERROR_NUM.databaseNotFound], "DATABASE_UNAVAILABLE", "The server has no database of that name."],
  [[11, 1004], "FORBIDDEN", "The gateway's database user lacks the right to do this."],
  [[1200], "CONFLICT", "Another write changed the same document."],
  [[1210], "CONFLICT", "A document with the same key or unique attribute exists."],
  [[1208, 1221, 1233], "BAD_USER_INPUT", "The database refused a name, a key or an edge's end as malformed."],
  [[1620], "BAD_USER_INPUT", "A document does not fit its collection's schema."],
  [[30, 503, 1457, 1464, 1465, 1478, 1495, 1496], ...NOT_READY],
  [[21003, 21004], "OVERLOADED", "The database's request queue is full."],
];

function meaningOf({ errorNum, status }: ServerReport): Meaning {
  if (status === undefined) return ["DATABASE_UNAVAILABLE", "The database cannot be reached."];
  if (status === 401) return LOGIN_REFUSED;
  if (errorNum === undefined) return NOT_READY;
  const known = MEANINGS.find(([errorNums]) => errorNums.includes(errorNum));
  return known ? [known[1], known[2]] : ["INTERNAL_SERVER_ERROR", `The database answered with error ${errorNum}.`];
}

function rootMessage(error: unknown): string {
  if (!(typeof error === "object" && error !== null && "message" in error)) return String(error);
  if ("cause" in error && error.cause) return rootMessage(error.cause);
  return String(error.message) || ("code" in error ? String(error.code) : "no reason given");
}

/** The driver's errors carry the request with its password, so none of them is kept, even as a cause. */
export function toDatabaseError(error: unknown): DatabaseError {
  const report: ServerReport =
    error instanceof ArangoError
      ? { errorNum: error.errorNum, status: error.code, message: error.message }
      : error instanceof HttpError
        ? { status: error.code, message: `HTTP ${error.code}` }
        : { message: rootMessage(error) };
  return new DatabaseError(...meaningOf(report), report);
}
