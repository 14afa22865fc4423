import { graphql } from "graphql";
import { times, until } from "../admission/support.js";
import { finding, monitored } from "../monitoring/support.js";
import { reply } from "../support/proxy.js";

let served: Awaited<ReturnType<typeof monitored>>;
beforeAll(async () => (served = await monitored({ logSampleRate: 1, logBindValues: true })));
afterEach(() => {
  served.proxy.intercept = undefined;
  jest.restoreAllMocks();
});

const range = (length: number) => Array.from({ length }, (_, i) => i);
const COUNT = "query ($pattern: PatternQueryInput!) { patternQuery(pattern: $pattern) { totalCount } }";
const ONE_NODE = 'pattern: { nodes: [{ id: "p", collection: "Person" }] }';

describe("planning", () => {
  it("counts against the deadline", async () => {
    const { errors } = await served.ask(`{ explainPattern(${ONE_NODE}, options: { maxRuntime: 0.000001 }) { steps } }`);
    expect(errors).toMatchObject([
      { message: expect.stringContaining("options.maxRuntime"), extensions: { code: "QUERY_TIMEOUT" } },
    ]);
  });

  it("lets other work run between plans, and stops once the caller has left", async () => {
    // On this clock every plan uses up a time slice.
    let now = performance.now();
    jest.spyOn(performance, "now").mockImplementation(() => (now += 20));
    const caller = new AbortController();
    setImmediate(() => caller.abort());

    const { data, errors } = await graphql({
      schema: served.gateway.schema,
      source: `{ ${times(3, (i) => `a${i}: explainPattern(${ONE_NODE}) { steps }`)} }`,
      contextValue: { patternGateway: { signal: caller.signal } },
    });

    expect(data).toMatchObject({ a1: null, a2: null });
    expect(errors?.[0]?.message).toBe("The caller has left.");
  });
});

it("kills the queries that still run when an error has settled the answer", async () => {
  const held: string[] = [];
  let killed = false;
  served.proxy.intercept = async ({ method, path, body }, response) => {
    if (path.endsWith("/_api/query/current")) return reply(response, 200, [{ id: "7", query: held[0] }]);
    if (method === "DELETE") killed = path.endsWith("/_api/query/7");
    else if (held.push(body.query) === 1) return;
    reply(response, 400, { error: true, code: 400, errorNum: 32, errorMessage: "resource limit exceeded" });
  };

  const { errors } = await served.ask(`{ patternQuery(${ONE_NODE}) { totalCount paths { length } } }`);
  await until(() => killed);

  expect(errors).toMatchObject([{ extensions: { code: "LIMIT_EXCEEDED" } }]);
});

describe("errors stay small", () => {
  const HUGE = "x".repeat(300_000);

  it.each([
    ["an unknown key of a variable", COUNT, { pattern: { nodes: [], [HUGE]: 1 } }, "is not defined by type"],
    ["an enum's value", COUNT, { pattern: { nodes: [], mode: HUGE } }, "does not exist in"],
    ["an unknown field", `{ ${HUGE} }`, {}, 'on type "Query"'],
  ])("and keep their cause, where %s is huge", async (_what, query, variables, cause) => {
    const { errors } = await served.ask(query, variables);
    expect(errors[0].message).toContain(cause);
    expect(JSON.stringify(errors).length).toBeLessThan(2000);
  });

  it("where thousands of fields fail, and say how many were left out", async () => {
    served.proxy.intercept = (_request, response) =>
      reply(response, 200, { result: [["Person/ann", "old"]], hasMore: false });
    const { errors } = await served.ask(`query ($ids: [ID!]!) { vertices(ids: $ids) { ... on Person { age } } }`, {
      ids: Array(2000).fill("Person/ann"),
    });
    expect(JSON.stringify(errors).length).toBeLessThan(70_000);
    expect(errors.at(-1).message).toMatch(/^\d+ more errors were left out/);
  });

  it("where a pattern has hundreds of problems", async () => {
    const nodes = [{ id: "p", collections: range(500).map((i) => `missing${i}`) }];
    expect((await served.refusal({ nodes })).problems).toHaveLength(100);
  });
});

it("keeps a log line short, whatever the pattern's names and values", async () => {
  const request = finding("v".repeat(300_000));
  request.variables.pattern.nodes[0]!.userData[0]!.attribute = "a".repeat(300_000);
  await served.post(request);

  const line = served.log().at(-1);
  expect(line).toMatchObject({ outcome: "OK", shape: expect.stringContaining("(n0:Person {aaa") });
  expect(JSON.stringify(line).length).toBeLessThan(40_000);
});
