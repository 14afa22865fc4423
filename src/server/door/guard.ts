import { GraphQLError, parse } from "graphql";
import type { ArgumentSizes } from "./arguments.js";
import type { ServerLimits } from "./limits.js";
import { checkText } from "./nesting.js";
import { QueryCache } from "./query-cache.js";
import { checkSelections } from "./selections.js";

/** Throws where a request is too deep or too large to be validated and run. */
export type Guard = (query: string, variables?: unknown) => void;

export function guardFor(limits: ServerLimits): Guard {
  const passed = new QueryCache<ArgumentSizes>();
  function check(query: string): ArgumentSizes | undefined {
    try {
      checkText(query, limits);
      const sizes = checkSelections(parse(query, { noLocation: true }), limits);
      passed.set(query, sizes, query.length);
      return sizes;
    } catch (error) {
      // Apollo's parser will stop at this syntax error, or sooner, and word it.
      if (error instanceof GraphQLError) return undefined;
      throw error;
    }
  }
  return (query, variables) => (passed.get(query) ?? check(query))?.checkWith(variables);
}
