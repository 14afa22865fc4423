import type { ApolloServerPlugin, GraphQLServerContext } from "@apollo/server";
import { ApolloServerPluginLandingPageLocalDefault } from "@apollo/server/plugin/landingPage/default";
import type { ExampleRequest } from "./example-request.js";

/** The fallback goes ahead of Apollo's own links, any of which may hang and hold up what follows it. */
const FALLBACK = `<script src="assets/sandbox-fallback.js"></script>`;

/** An embedded Sandbox can be given only one tab, so that one holds every operation. */
function inOneTab(examples: readonly ExampleRequest[]): ExampleRequest {
  return {
    document: examples.map(({ document }) => document).join("\n"),
    variables: Object.fromEntries(examples.flatMap(({ variables = {} }) => Object.entries(variables))),
  };
}

async function apollosPage(server: GraphQLServerContext, example: ExampleRequest): Promise<string> {
  const plugin = ApolloServerPluginLandingPageLocalDefault({ ...example, embed: { runTelemetry: false } });
  const listener = await plugin.serverWillStart!(server);
  const { html } = await listener!.renderLandingPage!();
  return typeof html === "string" ? html : html();
}

/** This page is Apollo's embedded Sandbox, which gives way to GraphiQL if it cannot load. */
export function sandboxPage(examples: () => ExampleRequest[]): ApolloServerPlugin {
  return {
    serverWillStart(server) {
      const html = async (): Promise<string> =>
        (await apollosPage(server, inOneTab(examples()))).replace("<head>", `<head>${FALLBACK}`);
      return Promise.resolve({ renderLandingPage: () => Promise.resolve({ html }) });
    },
  };
}
