import type { ScratchDatabase } from "../support/database.js";
import { type Interceptor, proxyTo, reply } from "../support/proxy.js";

/** The database behind a proxy that intercepts from the first request on. */
export async function behind(database: ScratchDatabase, intercept?: Interceptor) {
  const proxy = await proxyTo(database.settings.url);
  proxy.intercept = intercept;
  return { ...database, settings: { ...database.settings, url: proxy.url }, proxy };
}

/** Changes the database's replies to the requests whose path matches. */
export const editing =
  (path: RegExp, edit: (body: any) => object): Interceptor =>
  async (request, response, forward) =>
    path.test(request.path) ? reply(response, 200, edit(JSON.parse((await request.ask()).text))) : forward();

/** Answers as ArangoDB does to a user with no grant on the collection. */
export const withoutGrantOn =
  (name: string): Interceptor =>
  (request, response, forward) =>
    Object.values(request.body?.bindVars ?? {}).includes(name)
      ? reply(response, 403, { error: true, code: 403, errorNum: 11, errorMessage: "forbidden" })
      : editing(/_api\/collection\?/, ({ result }) => ({
          result: result.filter((each: { name: string }) => each.name !== name),
        }))(request, response, forward);

export async function statusOf(url: string) {
  const response = await fetch(url);
  return [response.status, ((await response.json()) as { status: string }).status];
}
