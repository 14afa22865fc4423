// A host that stitches schemas answers one request by many executions of ours, which are called delegations.
import type { GraphQLResolveInfo, Source } from "graphql";
import { selectedFields } from "./selection.js";

/**
 * Returns the text of the host's request. A delegation is an operation that was not parsed, around fields that were.
 */
function delegatedSource(info: GraphQLResolveInfo): Source | undefined {
  if (info.operation.loc) return undefined;
  for (const { loc } of info.fieldNodes) if (loc) return loc.source;
  for (const { node } of selectedFields(info)) if (node.loc) return node.loc.source;
  return undefined;
}

/**
 * Gives all delegations of one request the same value, and any other execution a new one. A request is known by its
 * context and its parsed text together, since some servers reuse the first and others cache the second.
 */
export function perHostRequest<T>(make: () => T): (context: unknown, info: GraphQLResolveInfo) => T {
  const byContext = new WeakMap<object, WeakMap<Source, T>>();
  return (context, info) => {
    const source = delegatedSource(info);
    if (!source || typeof context !== "object" || context === null) return make();
    const bySource = byContext.get(context) ?? new WeakMap<Source, T>();
    const value = bySource.get(source) ?? make();
    byContext.set(context, bySource.set(source, value));
    return value;
  };
}
