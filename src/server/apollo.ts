import { ApolloServer, type ApolloServerOptionsWithGateway, type BaseContext } from "@apollo/server";
import { unwrapResolverError } from "@apollo/server/errors";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import type { GraphQLFormattedError } from "graphql";
import { GatewayError } from "../errors/gateway-error.js";
import type { Gateway } from "../gateway/gateway.js";
import { runOperation } from "../graphql/run-operation.js";
import type { ExampleRequest } from "./example-request.js";
import { sandboxPage } from "./sandbox-page.js";

/** Apollo's hook for running operations oneself. */
function executorOf(gateway: Gateway): ApolloServerOptionsWithGateway<BaseContext>["gateway"] {
  return {
    onSchemaLoadOrUpdate(adopt) {
      const announce = (): void => adopt({ apiSchema: gateway.schema, coreSupergraphSdl: "" });
      announce();
      return gateway.onRefresh(announce);
    },
    load: () =>
      Promise.resolve({
        async executor({ schema, document, request, context, response }) {
          const result = await runOperation(schema, { ...request, document }, context);
          if (!("data" in result) && response?.http) response.http.status = 400;
          return result;
        },
      }),
    stop: () => Promise.resolve(),
  };
}

/** An error that nobody worded for a client may hold anything, so only the operator sees it. */
function formatError(formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
  const cause = unwrapResolverError(error);
  if (formatted.extensions?.code !== "INTERNAL_SERVER_ERROR" || cause instanceof GatewayError) return formatted;
  console.error(cause);
  return { ...formatted, message: "The gateway failed. Its log has the cause." };
}

export async function startApollo(gateway: Gateway, example: () => ExampleRequest): Promise<ApolloServer> {
  const apollo = new ApolloServer({
    gateway: executorOf(gateway),
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError,
    plugins: [
      sandboxPage(example),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}
