import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { bearerToken } from "../admission/tokens.js";
import { replyError, replyJson, replyNotFound } from "../replies.js";
import type { Monitor } from "./monitor.js";

/** Digests are of one length, so the comparison does not give away even the token's length. */
function hasAdminToken(request: IncomingMessage, token: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  const given = bearerToken(request.headers.authorization);
  return given !== undefined && timingSafeEqual(digest(given), digest(token));
}

export function answerSlowQueries(monitor: Monitor, request: IncomingMessage, response: ServerResponse): void {
  const { settings, slowQueries } = monitor;
  if (!settings.adminToken || !slowQueries) return replyNotFound(response);
  if (hasAdminToken(request, settings.adminToken)) return replyJson(response, 200, { queries: slowQueries.list() });
  response.setHeader("www-authenticate", "Bearer");
  replyError(response, 401, "UNAUTHENTICATED", 'Send the admin token as "Authorization: Bearer TOKEN".');
}

export async function answerMetrics({ metrics: { registry } }: Monitor, response: ServerResponse): Promise<void> {
  const text = await registry.metrics();
  response.writeHead(200, { "content-type": registry.contentType, "cache-control": "no-store" }).end(text);
}
