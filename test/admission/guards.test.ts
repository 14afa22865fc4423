import { getIntrospectionQuery } from "graphql";
import { library } from "../support/library.js";
import { type Served, serving } from "../support/serving.js";
import { get, outcome, post, POST_HEAD, sending, times, TRIVIAL } from "./support.js";

let gateway: Served;
beforeAll(async () => {
  gateway = await serving(library);
});

const past = (flag: string, status = 400) => ({
  status,
  code: "LIMIT_EXCEEDED",
  message: expect.stringContaining(flag),
});
const nested = (count: number, open: string, close: string, core = "") =>
  open.repeat(count) + core + close.repeat(count);
const filtered = (where: string) => `patternQuery(pattern: { nodes: [{ id: "a", where: ${where} }] }) { totalCount }`;
const withFilter = (json: string, where = "$f") =>
  `{"query":${JSON.stringify(`query ($f: FilterInput!) { ${filtered(where)} }`)},"variables":{"f":${json}}}`;
const chain = (length: number, body: (next: string) => string, last = "__typename") =>
  `{ ...F0 } ${times(length, (i) => `fragment F${i} on Query { ${body(`...F${i + 1}`)} }`)}
   fragment F${length} on Query { ${last} }`;

it.each<[string, string, string | object]>([
  ["2,000 nots in a variable", "--max-filter-depth", withFilter(nested(2000, '{"not":', "}", "{}"))],
  ["2,000 nots in a literal", "--max-filter-depth", { query: `{ ${filtered(nested(2000, "{not:", "}", "{}"))} }` }],
  ["2,000 ands in a variable", "--max-filter-depth", withFilter(nested(2000, '{"and":[', "]}"))],
  ["100,000 brackets in a variable", "--max-nesting", withFilter(nested(100_000, "[", "]"))],
  ["100,000 brackets in a literal", "--max-nesting", { query: `{ ${filtered(nested(100_000, "[", "]"))} }` }],
  ["100,000 selection sets", "--max-nesting", { query: nested(100_000, "{a", "}") }],
  ["a long chain of fragments", "--max-nesting", { query: chain(5000, (next) => next) }],
  ["fragments that double", "--max-selections", { query: chain(40, (next) => `${next} ${next}`) }],
  ["the same in unused fragments", "--max-selections", { query: chain(40, (n) => n + n).replace("...F0", "a") }],
  ["one field 5,000 times", "--max-selections", { query: `{ ${times(5000, () => "__typename")} }` }],
  [
    "fields of one name under merging parents",
    "--max-selections",
    { query: `{ ${times(60, () => `graphSchema { ${times(60, () => "__typename")} }`)} }` },
  ],
  ["20,000 aliases", "--max-selections", { query: `{ ${times(20_000, (i) => `a${i}: __typename`)} }` }],
  [
    "aliases of the schema",
    "--max-selections",
    { query: `{ ${times(100, (i) => `a${i}: __schema { types { name } }`)} }` },
  ],
  [
    "aliases within the schema",
    "--max-selections",
    { query: `{ __schema { ${times(100, (i) => `a${i}: types { name }`)} } }` },
  ],
  ["200,000 directives", "--max-tokens", { query: `{ __typename ${"@a".repeat(200_000)} }` }],
  [
    "a large variable that is used many times",
    "--max-tokens",
    withFilter(`{"or":[${Array(1000).fill("{}")}]}`, `{ or: [${times(1000, () => "$f")}] }`),
  ],
  ["a huge alias", "256 characters", { query: `{ ${"a".repeat(257)}: __typename }` }],
])("refuses %s and names %s", async (_what, flag, body) => {
  expect(await outcome(post(gateway.url, body))).toMatchObject(past(flag));
});

it("guards GET as it does POST", async () => {
  const { query } = JSON.parse(withFilter("{}"));
  const variables = `{"f":${nested(500, '{"not":', "}", "{}")}}`;

  expect(await outcome(get(gateway.url, { query, variables }))).toMatchObject(past("--max-filter-depth"));
  expect(await outcome(get(gateway.url, { query: nested(1000, "{a", "}") }))).toMatchObject(past("--max-nesting"));
  expect(await outcome(get(gateway.url, { query: nested(100_000, "{a", "}") }))).toMatchObject(
    past("--max-http-header-size", 431),
  );
});

it("checks the variables of a query that it has seen before", async () => {
  expect(await outcome(post(gateway.url, withFilter("{}")))).toMatchObject({ status: 200, code: undefined });
  expect(await outcome(post(gateway.url, withFilter(nested(200, "[", "]"))))).toMatchObject(past("--max-nesting"));
});

it("counts depth through fragments, and lets introspection be deeper", async () => {
  const shallow = await serving(library, { limits: { maxDepth: 2 } });
  const asking = (fields: string) =>
    outcome(shallow.post({ query: `{ ... { graphSchema { ...G } } } fragment G on GraphSchema { ${fields} }` }));

  expect(await asking("__typename")).toMatchObject({ status: 200 });
  expect(await asking("a { b }")).toMatchObject(past("--max-depth"));
  const everything = { specifiedByUrl: true, directiveIsRepeatable: true, inputValueDeprecation: true, oneOf: true };
  expect(await shallow.data(getIntrospectionQuery(everything))).toHaveProperty("__schema.types");
});

it("calls a cycle of fragments invalid", async () => {
  expect(await outcome(gateway.post({ query: chain(2, (next) => next, "...F0") }))).toMatchObject({
    code: "GRAPHQL_VALIDATION_FAILED",
    message: expect.stringContaining('"F0"'),
  });
});

it("lets ordinary large requests through", async () => {
  const ids = times(10_000, (i) => `"Person/${i || "ann"}"`);
  const query = `{ patternQuery(pattern: { nodes: [{ id: "a", vertexIds: [${ids}] }] }) { totalCount } }`;
  const aliases = times(500, (i) => `a${i}: vertex(id: "Person/ann") { _id ... on Person { name age } }`);

  expect(await gateway.data(query)).toEqual({ patternQuery: { totalCount: 1 } });
  expect(Object.keys(await gateway.data(`{ ${aliases} }`))).toHaveLength(500);
});

it("takes brackets in strings and comments for text", async () => {
  const brackets = "[{".repeat(500);

  expect(await gateway.data(`# ${brackets}\n{ vertex(id: "Person/${brackets}") { _id } }`)).toEqual({ vertex: null });
});

it("gives the place of an error, except in a very long query", async () => {
  expect((await gateway.ask("\n{ nothing }")).errors[0].locations).toEqual([{ line: 2, column: 3 }]);
  expect((await gateway.ask(`${"\n".repeat(2000)}{ nothing }`)).errors[0]).not.toHaveProperty("locations");
});

it("stores no query for a client", async () => {
  const extensions = { persistedQuery: { version: 1, sha256Hash: "0" } };

  expect(await outcome(gateway.post({ extensions }))).toMatchObject({ code: "PERSISTED_QUERY_NOT_SUPPORTED" });
});

it("answers 413 to a body that is too long", async () => {
  expect(await outcome(gateway.post({ ...TRIVIAL, padding: "x".repeat(3_000_000) }))).toMatchObject(
    past("--max-body", 413),
  );
});

it("answers 413 to a body with no end, and hangs up", async () => {
  const chunk = `200000\r\n${" ".repeat(0x200000)}\r\n`;
  const { socket, closed } = await sending(gateway.url, `${POST_HEAD}transfer-encoding: chunked\r\n\r\n${chunk}`);
  const more = setInterval(() => socket.write("1\r\n \r\n"), 50);

  expect(await closed.finally(() => clearInterval(more))).toMatch(/^HTTP\/1.1 413[^]*--max-body/);
});
