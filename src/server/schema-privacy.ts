import type { ApolloServerPlugin } from "@apollo/server";
import { type ExecutionResult, GraphQLError, locatedError, type ValidationRule } from "graphql";
import { badInput, GatewayError } from "../errors/gateway-error.js";

const noIntrospectionRule: ValidationRule = (context) => ({
  Field(field) {
    if (field.name.value === "__schema" || field.name.value === "__type")
      context.reportError(new GraphQLError("Introspection is off (--no-introspection).", { nodes: field }));
  },
});

export function introspectionRules({ noIntrospection }: { readonly noIntrospection?: boolean }): ValidationRule[] {
  return noIntrospection ? [noIntrospectionRule] : [];
}

/** Apollo's own switch for this misses variables, and its regular expression is quadratic in a client's text. */
function withoutSuggestion(message: string): string {
  const start = message.lastIndexOf(" Did you mean ");
  // An abridged message may end within its suggestion.
  return start >= 0 && (message.endsWith("?") || message.endsWith("…")) ? message.slice(0, start) : message;
}

export const noSuggestionsInValidation: ApolloServerPlugin = {
  requestDidStart: () =>
    Promise.resolve({
      validationDidStart: () =>
        Promise.resolve((errors = []) => {
          for (const error of errors) error.message = withoutSuggestion(error.message);
          return Promise.resolve();
        }),
    }),
};

/** Drops the suggestions from a result with no data, whose errors are about its variables. */
export function withoutSuggestions({ errors }: ExecutionResult): ExecutionResult {
  return {
    errors: errors?.map((error) => {
      const problems = error.originalError instanceof GatewayError && error.originalError.extensions.problems;
      if (!problems) return Object.assign(error, { message: withoutSuggestion(error.message) });
      const plain = problems.map(({ path, message }) => ({ path, message: withoutSuggestion(message) }));
      return locatedError(badInput(plain), undefined);
    }),
  };
}
