import { ApolloServer, type ApolloServerOptionsWithGateway } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import type { Gateway } from "../gateway/gateway.js";
import { runOperation } from "../graphql/run-operation.js";
import { errorReporting } from "./error-reporting.js";
import type { ExampleRequest } from "./example-request.js";
import type { ServerContext } from "./graphql-route.js";
import type { Monitor } from "./monitoring/monitor.js";
import { sandboxPage } from "./sandbox-page.js";

/** Apollo's hook for running operations oneself. */
function executorOf(gateway: Gateway): ApolloServerOptionsWithGateway<ServerContext>["gateway"] {
  return {
    onSchemaLoadOrUpdate(adopt) {
      const announce = (): void => adopt({ apiSchema: gateway.schema, coreSupergraphSdl: "" });
      announce();
      return gateway.onRefresh(announce);
    },
    load: () =>
      Promise.resolve({
        async executor({ schema, document, request, operationName, context, response }) {
          (context as ServerContext).patternGateway.observer.onOperation(operationName);
          const result = await runOperation(schema, { ...request, document }, context);
          if (!("data" in result) && response?.http) response.http.status = 400;
          return result;
        },
      }),
    stop: () => Promise.resolve(),
  };
}

export async function startApollo(
  gateway: Gateway,
  monitor: Monitor,
  example: () => ExampleRequest,
): Promise<ApolloServer<ServerContext>> {
  const errors = errorReporting(monitor);
  const apollo = new ApolloServer<ServerContext>({
    gateway: executorOf(gateway),
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    logger: monitor.log,
    formatError: errors.formatError,
    plugins: [
      errors.plugin,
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
