import { abridged } from "./abridged.js";

export type ErrorCode =
  | "BAD_USER_INPUT"
  | "LIMIT_EXCEEDED"
  | "QUERY_TIMEOUT"
  | "DATABASE_UNAVAILABLE"
  | "OVERLOADED"
  | "UNAUTHENTICATED"
  | "FORBIDDEN"
  | "CONFLICT"
  | "STORED_VALUE_MISFIT"
  | "INTERNAL_SERVER_ERROR";

/** One thing that is wrong with the input, at a path such as `pattern.edges.0.target`. */
export interface Problem {
  readonly path: string;
  readonly message: string;
}

/** A failure whose message is fit to show to whoever asked. */
export class GatewayError extends Error {
  /** graphql-js copies this property into the response, in any host server. */
  readonly extensions: { readonly code: ErrorCode; readonly problems?: readonly Problem[] };

  constructor(code: ErrorCode, message: string, details: { problems?: readonly Problem[]; cause?: unknown } = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.name = "GatewayError";
    this.extensions = details.problems ? { code, problems: details.problems } : { code };
  }

  get code(): ErrorCode {
    return this.extensions.code;
  }
}

const PROBLEMS_IN_MESSAGE = 5;

const MOST_PROBLEMS = 100;
const LONGEST_PROBLEM = 1000;

export function badInput(all: readonly Problem[]): GatewayError {
  const problems = all
    .slice(0, MOST_PROBLEMS)
    .map(({ path, message }) => ({
      path: abridged(path, LONGEST_PROBLEM),
      message: abridged(message, LONGEST_PROBLEM),
    }));
  const shown = problems.slice(0, PROBLEMS_IN_MESSAGE).map(({ path, message }) => `${path}: ${message}`);
  const rest = problems.length - shown.length;
  const message = shown.join(" ") + (rest > 0 ? ` (${rest} more in "problems".)` : "");
  return new GatewayError("BAD_USER_INPUT", message, { problems });
}
