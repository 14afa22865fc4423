import { type Data, edge, serving } from "../support/serving.js";
import { quietly, runningIn, until } from "./support.js";

const KEYS = Array.from({ length: 20 }, (_, i) => `v${i}`);
const COMPLETE_GRAPH: Data = {
  V: Object.fromEntries(KEYS.map((key) => [key, {}])),
  E: Object.fromEntries(KEYS.flatMap((from) => KEYS.map((to) => [from + to, edge(`V/${from}`, `V/${to}`)]))),
};
// This is a chain of single hops and not one walk, since ArangoDB before 3.12.8 cannot kill a query inside a traversal.
const HOPS = Array.from({ length: 8 }, (_, i) => i);
const RUNAWAY = `{ patternQuery(pattern: {
  nodes: [${[...HOPS, HOPS.length].map((i) => `{ id: "n${i}", collection: "V" }`)}]
  edges: [${HOPS.map((i) => `{ id: "e${i}", source: "n${i}", target: "n${i + 1}", name: "E" }`)}] }) { totalCount } }`;

it("kills the query of a client that leaves, and answers others meanwhile", async () => {
  const gateway = await serving(COMPLETE_GRAPH, { ...quietly(), limits: { maxRuntime: 100 } });
  const leaving = new AbortController();
  const request = fetch(`${gateway.url}/graphql`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ query: RUNAWAY }),
    signal: leaving.signal,
  });
  await until(async () => (await runningIn(gateway.database)).length > 0);
  expect(await gateway.data(`{ vertex(id: "V/v1") { _key } }`)).toEqual({ vertex: { _key: "v1" } });
  expect(await runningIn(gateway.database)).toHaveLength(1);

  leaving.abort();
  await expect(request).rejects.toThrow("aborted");
  await until(async () => (await runningIn(gateway.database)).length === 0);
});

it("kills a query at the deadline, even on a server that overlooks maxRuntime", async () => {
  const gateway = await serving(COMPLETE_GRAPH, { ...quietly(), limits: { maxRuntime: 1 } });
  gateway.proxy.intercept = ({ body }, _response, forward) =>
    forward(body.options && { ...body, options: { ...body.options, maxRuntime: 100 } });
  expect((await gateway.ask(RUNAWAY)).errors[0].extensions.code).toBe("QUERY_TIMEOUT");
  await until(async () => (await runningIn(gateway.database)).length === 0);
  expect(gateway.proxy.requests.some(({ method }) => method === "DELETE")).toBe(true);
});
