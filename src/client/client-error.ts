export interface Problem {
  /** A place in the request, such as `pattern.nodes.0.collections.0`. */
  readonly path: string;
  readonly message: string;
}

/** A request that the gateway refused, or did not answer. */
export class ClientError extends Error {
  override readonly name = "ClientError";
  /** The gateway's `extensions.code`, or else `NETWORK_ERROR` or `BAD_RESPONSE`. */
  readonly code: string;
  readonly problems: readonly Problem[];
  /** The HTTP status, where there was a response. */
  readonly status: number | undefined;

  constructor(
    code: string,
    message: string,
    { problems = [], status, cause }: { problems?: readonly Problem[]; status?: number; cause?: unknown } = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.problems = problems;
    this.status = status;
  }
}
