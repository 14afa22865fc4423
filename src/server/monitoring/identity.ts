import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";

export const REQUEST_ID_HEADER = "x-request-id";

/** The pattern admits UUIDs, base64 and the trace ids of common proxies. */
const SANE_ID = /^[\w.:;=+/@|-]{1,128}$/;

export interface Identity {
  readonly requestId: string;
  readonly caller?: string;
}

/** `X-Forwarded-For` is not believed, since any client can send it. */
function callerOf(request: IncomingMessage): string | undefined {
  return request.socket.remoteAddress;
}

export function identify(request: IncomingMessage): Identity {
  const given = request.headers[REQUEST_ID_HEADER];
  const requestId = typeof given === "string" && SANE_ID.test(given) ? given : randomUUID();
  return { requestId, caller: callerOf(request) };
}
