import { ApolloServer, type ApolloServerOptionsWithGateway } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import type { Gateway } from "../gateway/gateway.js";
import { runOperation } from "../graphql/run-operation.js";
import type { AdmissionSettings } from "./admission/admission.js";
import { documentStore, unlocatedLongQueries } from "./documents.js";
import { errorReporting } from "./error-reporting.js";
import type { ExampleRequest } from "./example-request.js";
import type { ServerContext } from "./graphql-route.js";
import { describeError } from "./monitoring/describe-error.js";
import type { Monitor } from "./monitoring/monitor.js";
import { sandboxPage } from "./sandbox-page.js";
import { introspectionRules, noSuggestionsInValidation, withoutSuggestions } from "./schema-privacy.js";

export interface ApolloSettings extends Pick<AdmissionSettings, "noIntrospection"> {
  /** If this is true, errors name no type or field that the client did not name. */
  readonly hidesNames: boolean;
  readonly example: () => ExampleRequest;
}

/** Makes the hook through which Apollo hands operations to our executor. */
function executorOf(gateway: Gateway, hidesNames: boolean): ApolloServerOptionsWithGateway<ServerContext>["gateway"] {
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
          if ("data" in result) return result;
          if (response?.http) response.http.status = 400;
          return hidesNames ? withoutSuggestions(result) : result;
        },
      }),
    stop: () => Promise.resolve(),
  };
}

export async function startApollo(
  gateway: Gateway,
  monitor: Monitor,
  settings: ApolloSettings,
): Promise<ApolloServer<ServerContext>> {
  const { hidesNames, example } = settings;
  const logAt = (level: "debug" | "info" | "warn" | "error") => (message: unknown) =>
    monitor.log[level](describeError(message));
  const errors = errorReporting(monitor);
  const apollo = new ApolloServer<ServerContext>({
    gateway: executorOf(gateway, hidesNames),
    introspection: true,
    validationRules: introspectionRules(settings),
    persistedQueries: false,
    documentStore: documentStore(),
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    logger: { debug: logAt("debug"), info: logAt("info"), warn: logAt("warn"), error: logAt("error") },
    formatError: errors.formatError,
    plugins: [
      errors.plugin,
      unlocatedLongQueries,
      ...(hidesNames ? [noSuggestionsInValidation] : []),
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
