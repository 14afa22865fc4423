import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Connection } from "../../src/database/connection.js";
import type { ScratchDatabase } from "../support/database.js";
import { folderOf } from "../support/folder.js";
import { type Interceptor, proxyTo, reply, type SeenRequest } from "../support/proxy.js";

/** Keeps the log of failed queries off the console. */
export const quietly = () => ({ server: { monitoring: { logFile: join(folderOf({}), "log") } } });

export const isQuery = ({ path }: SeenRequest) => path.endsWith("/_api/cursor");
export const isNextBatch = ({ method, path }: SeenRequest) => method === "POST" && path.includes("/_api/cursor/");

export const hang: Interceptor = () => undefined;
export const reset: Interceptor = (_request, response) => response.destroy();
export const failing =
  (code: number, errorNum: number): Interceptor =>
  (_request, response) =>
    reply(response, code, { error: true, code, errorNum, errorMessage: "near 'FOR secret IN'" });

/** Spoils only the requests that are chosen, and at most so many of them. */
export function only(chosen: (request: SeenRequest) => boolean, fault: Interceptor, times = Infinity): Interceptor {
  return (request, response, forward) =>
    chosen(request) && times-- > 0 ? fault(request, response, forward) : forward();
}

/** Holds requests back until it is opened. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  const hold: Interceptor = (_request, _response, forward) => opened.then(() => forward());
  return { open, opened, hold };
}

export async function until(holds: () => unknown) {
  for (let tries = 0; tries < 2000; tries++) {
    if (await holds()) return;
    await sleep(10);
  }
  throw new Error(`Never came true: ${holds}`);
}

export const runningIn = ({ connection }: ScratchDatabase) =>
  connection.request<{ query: string }[]>({ path: "/_api/query/current" });

const connections: Connection[] = [];
afterEach(() => Promise.all(connections.splice(0).map((connection) => connection.close())));

/** A connection through two proxies, which stand for two coordinators, or through the first alone. */
export async function connectThrough({ settings }: ScratchDatabase, coordinators: 1 | 2 = 1) {
  const [proxy, other] = [await proxyTo(settings.url), await proxyTo(settings.url)];
  const connection = new Connection({ ...settings, url: [proxy.url, other.url].slice(0, coordinators).join(",") });
  connections.push(connection);
  return { connection, proxy, other };
}
