import { type ASTNode, GraphQLError } from "graphql";
import { abridged } from "./abridged.js";

export type ErrorCode =
  | "BAD_USER_INPUT"
  | "NOT_SUPPORTED"
  | "LIMIT_EXCEEDED"
  | "QUERY_TIMEOUT"
  | "DATABASE_UNAVAILABLE"
  | "OVERLOADED"
  | "UNAUTHENTICATED"
  | "FORBIDDEN"
  | "CONFLICT"
  | "STORED_VALUE_MISFIT"
  | "INTERNAL_SERVER_ERROR";

/** A problem is one thing that is wrong with the input, at a path such as `pattern.edges.0.target`. */
export interface Problem {
  readonly path: string;
  readonly message: string;
  /** `path` starts from the arguments of this field, such as `vertices._neighbors`. A root field is not named. */
  readonly field?: string;
  /** In a MATCH text, the place counts from line 1 and column 1. */
  readonly line?: number;
  readonly column?: number;
  /** A likely mistake that strictness refuses has the code of its warning. */
  readonly code?: string;
}

interface Extensions {
  readonly code: ErrorCode;
  readonly problems?: readonly Problem[];
  /** The changes of `applyChanges` were stored, and only reading their result failed. */
  readonly committed?: true;
}

interface Details extends Omit<Extensions, "code"> {
  readonly cause?: unknown;
  /** These places in the request are at fault, if they are not the field that fails. */
  readonly nodes?: readonly ASTNode[];
}

/** This error's message is fit to show to the caller. Hosts such as GraphQL Yoga mask all but `GraphQLError`s. */
export class GatewayError extends GraphQLError {
  declare readonly extensions: Extensions & GraphQLError["extensions"];

  constructor(code: ErrorCode, message: string, { problems, committed, cause, nodes }: Details = {}) {
    super(message, { nodes, extensions: { code, ...(problems && { problems }), ...(committed && { committed }) } });
    this.name = "GatewayError";
    // The cause is not given as `originalError`, since a host would then mask this error too.
    if (cause !== undefined) Object.defineProperty(this, "cause", { value: cause, writable: true, configurable: true });
  }

  get code(): ErrorCode {
    return this.extensions.code;
  }
}

const PROBLEMS_IN_MESSAGE = 5;
export const MOST_PROBLEMS = 100;
export const LONGEST_PROBLEM = 1000;

export function badInput(all: readonly Problem[], nodes?: readonly ASTNode[]): GatewayError {
  const problems = all.slice(0, MOST_PROBLEMS).map(({ path, message, field, ...place }) => ({
    ...place,
    path: abridged(path, LONGEST_PROBLEM),
    message: abridged(message, LONGEST_PROBLEM),
    ...(field !== undefined && { field: abridged(field, LONGEST_PROBLEM) }),
  }));
  const shown = problems
    .slice(0, PROBLEMS_IN_MESSAGE)
    .map(({ field, path, message }) => `${field === undefined ? path : `${field}(${path})`}: ${message}`);
  const rest = problems.length - shown.length;
  const message = shown.join(" ") + (rest > 0 ? ` (${rest} more in "problems".)` : "");
  return new GatewayError("BAD_USER_INPUT", message, { problems, nodes });
}
