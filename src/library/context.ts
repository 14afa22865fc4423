/** A host may put these into GraphQL's context. None of it is needed. */
export interface GatewayContext {
  readonly patternGateway?: {
    /**
     * These are the claims of the caller's token, which the host has verified. Without them, the caller is anonymous.
     */
    readonly claims?: Readonly<Record<string, unknown>>;
    /** Aborting the signal kills the request's queries. */
    readonly signal?: AbortSignal;
  };
}
