import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Gateway } from "../gateway/gateway.js";
import { startApollo } from "./apollo.js";
import { replyAsset } from "./assets.js";
import { admitOrigin, answerPreflight, isPreflight } from "./cors.js";
import { type ExampleRequest, exampleRequestFor, underPrefix } from "./example-request.js";
import { answerGraphql } from "./graphql-route.js";
import { replyPage } from "./page.js";
import { replyError, replyJson } from "./replies.js";

const ASSETS = "/assets/";

export interface ServerSettings {
  readonly host: string;
  readonly port: number;
  /** The other origins whose pages may call the API, as `readOrigin` spells them. None by default. */
  readonly corsOrigins?: readonly string[];
  /** What the browser pages open with, written without a type prefix. */
  readonly example?: ExampleRequest;
}

export interface RunningServer {
  readonly url: string;
  close(): Promise<void>;
}

export async function startServer(gateway: Gateway, settings: ServerSettings): Promise<RunningServer> {
  const { corsOrigins = [] } = settings;
  // Made for each page, since the catalog can change while the server runs.
  const example = (): ExampleRequest =>
    underPrefix(gateway.typePrefix, settings.example ?? exampleRequestFor(gateway.catalog));
  const apollo = await startApollo(gateway, example);

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const target = request.url ?? "/";
    const [path = "/"] = target.split("?", 1);
    if (path.startsWith(ASSETS)) return replyAsset(request, response, path.slice(ASSETS.length));
    switch (path) {
      case "/graphql":
        if (isPreflight(request)) return answerPreflight(corsOrigins, request, response);
        admitOrigin(corsOrigins, request, response);
        return answerGraphql(apollo, request, target.slice(path.length), response);
      case "/graphiql":
        return replyPage(response, { bundle: "graphiql", title: "GraphiQL", settings: example() });
      case "/health":
        return replyJson(response, 200, { status: "alive" });
      case "/ready":
        return (await gateway.isReady())
          ? replyJson(response, 200, { status: "ready" })
          : replyJson(response, 503, { status: "unavailable" });
      case "/":
        response.writeHead(302, { location: "graphql" }).end();
        return;
      default:
        return replyError(response, 404, "NOT_FOUND", "Nothing is here. GraphQL is at /graphql.");
    }
  }

  const server = createServer((request, response) => {
    route(request, response).catch(() => response.destroy());
  });
  await once(server.listen(settings.port, settings.host), "listening");
  const { port } = server.address() as AddressInfo;
  return {
    url: `http://${settings.host.includes(":") ? `[${settings.host}]` : settings.host}:${port}`,
    async close() {
      await once(server.close(), "close");
      await apollo.stop();
    },
  };
}
