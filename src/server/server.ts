import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Gateway } from "../gateway/gateway.js";
import { startApollo } from "./apollo.js";
import { type ExampleRequest, exampleRequestFor } from "./example-request.js";
import { answerGraphql } from "./graphql-route.js";
import { replyError, replyJson } from "./replies.js";

export interface ServerSettings {
  readonly host: string;
  readonly port: number;
  /** What the browser page opens with. */
  readonly example?: ExampleRequest;
}

export interface RunningServer {
  readonly url: string;
  close(): Promise<void>;
}

export async function startServer(gateway: Gateway, settings: ServerSettings): Promise<RunningServer> {
  const apollo = await startApollo(gateway, settings.example ?? exampleRequestFor(gateway.catalog));

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const target = request.url ?? "/";
    const [path = "/"] = target.split("?", 1);
    switch (path) {
      case "/graphql":
        return answerGraphql(apollo, request, target.slice(path.length), response);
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
