import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface SeenRequest {
  method: string;
  path: string;
  headers: IncomingMessage["headers"];
  body: any;
}

/** Answers in the database's place, or calls `forward` to let the request through. */
export type Interceptor = (request: SeenRequest, response: ServerResponse, forward: () => Promise<void>) => unknown;

const open: (() => Promise<void>)[] = [];

function parsed(body: string) {
  try {
    return JSON.parse(body);
  } catch {
    return body;
  }
}

/** Stands between a gateway and its database on loopback, to see the requests or to spoil them. */
export async function proxyTo(target: string) {
  const server = createServer({ keepAliveTimeout: 0 }, async (incoming, response) => {
    const body = await text(incoming);
    const request = { method: incoming.method!, path: incoming.url!, headers: incoming.headers, body: parsed(body) };
    proxy.requests.push(request);
    const forward = async () => {
      const headers = Object.entries(request.headers).filter(([name]) => /^(authorization|x-arango)/.test(name));
      const reply = await fetch(target + request.path, {
        method: request.method,
        headers: headers as [string, string][],
        body: body || undefined,
      });
      const answer = await reply.text();
      response.writeHead(reply.status, { "content-type": "application/json" }).end(answer);
    };
    try {
      await (proxy.intercept ? proxy.intercept(request, response, forward) : forward());
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const proxy = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests: [] as SeenRequest[],
    intercept: undefined as Interceptor | undefined,
    /** The bodies of the AQL queries sent since the last call. */
    takeQueries: () =>
      proxy.requests.splice(0).flatMap(({ path, body }) => (path.endsWith("/_api/cursor") ? [body] : [])),
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
  open.push(proxy.close);
  return proxy;
}

afterAll(() => Promise.all(open.map((close) => close())));
