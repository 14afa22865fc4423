/** What a host may put into GraphQL's context. None of it is needed. */
export interface GatewayContext {
  readonly patternGateway?: {
    /** The claims of the caller's token, which the host has verified. Without them, the caller is anonymous. */
    readonly claims?: Readonly<Record<string, unknown>>;
    /** Aborting it kills the request's queries. */
    readonly signal?: AbortSignal;
  };
}
