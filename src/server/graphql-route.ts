import type { IncomingMessage, ServerResponse } from "node:http";
import { type ApolloServer, HeaderMap } from "@apollo/server";
import type { RequestContext } from "../graphql/context.js";
import type { RequestObserver } from "./monitoring/request-observer.js";
import { replyError } from "./replies.js";

const MAX_BODY_BYTES = 1024 * 1024;

export interface ServerContext extends RequestContext {
  readonly patternGateway: { readonly observer: RequestObserver };
}

/** Undefined where it is too long. */
function readBody(request: IncomingMessage): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    request.on("data", (chunk: Buffer) => {
      length += chunk.length;
      if (length > MAX_BODY_BYTES) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on("end", () => resolve(Buffer.concat(chunks).toString()));
    request.on("error", reject);
  });
}

export async function answerGraphql(
  apollo: ApolloServer<ServerContext>,
  observer: RequestObserver,
  request: IncomingMessage,
  search: string,
  response: ServerResponse,
): Promise<void> {
  const refuse = (status: number, code: string, message: string): void => {
    observer.onError(code);
    replyError(response, status, code, message);
  };
  const text = await readBody(request);
  if (text === undefined) return refuse(413, "LIMIT_EXCEEDED", `The request is longer than ${MAX_BODY_BYTES} bytes.`);

  let body: unknown;
  try {
    if (text !== "" && /^application\/json\b/i.test(request.headers["content-type"] ?? "")) body = JSON.parse(text);
  } catch (error) {
    return refuse(400, "BAD_REQUEST", `The request is not JSON: ${(error as Error).message}`);
  }

  const headers = new HeaderMap();
  for (const [name, value] of Object.entries(request.headers)) headers.set(name, String(value));
  const reply = await apollo.executeHTTPGraphQLRequest({
    httpGraphQLRequest: { method: request.method ?? "GET", headers, search, body },
    context: () => Promise.resolve({ patternGateway: { observer } }),
  });
  response.statusCode = reply.status ?? 200;
  for (const [name, value] of reply.headers) response.setHeader(name, value);
  // Only graphql 17 answers in chunks.
  response.end(reply.body.kind === "complete" ? reply.body.string : undefined);
}
