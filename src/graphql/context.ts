import type { RequestScope } from "../execution/session.js";

export { ReadAhead } from "../execution/read-ahead.js";
export { UnselectedWarnings } from "../execution/unselected-warnings.js";
export { TableStream } from "../execution/table-stream.js";
export type { Observer, Purpose, QueryEvent } from "../execution/observer.js";

/** A server may put these into GraphQL's context. None of it is needed. */
export interface RequestContext {
  readonly patternGateway?: RequestScope;
}

export function scopeIn(context: unknown): RequestScope {
  return (context as RequestContext | null | undefined)?.patternGateway ?? {};
}
