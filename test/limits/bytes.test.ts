import { graphql } from "graphql";
import { reply } from "../support/proxy.js";
import { edge, type Served, serving } from "../support/serving.js";

const LIMIT = 100_000;
const each = (count: number, entry: (i: number) => [string, object]) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => entry(i)));

let served: Served;
beforeAll(async () => {
  const big = {
    text: "x".repeat(2000),
    escaped: "\u0001".repeat(400),
    words: Array(500).fill("word"),
    items: Array(300).fill({ n: 1 }),
  };
  served = await serving(
    {
      dots: { small: {}, big },
      books: each(20, (i) => [`b${i}`, { text: "x".repeat(10_000) }]),
      joins: each(100, (i) => [`j${i}`, edge("dots/small", "dots/big")]),
    },
    { limits: { maxBytes: LIMIT } },
  );
});
afterEach(() => (served.proxy.intercept = undefined));

const PAST = { message: expect.stringContaining("--max-bytes"), extensions: { code: "LIMIT_EXCEEDED" } };
const copies = (first: number, selection: string) =>
  `{ vertex(id: "dots/small") { _edges(first: ${first}) { _target { ... on Dots { ${selection} } } } } }`;
const books = (first: number, options = "{}") =>
  `{ patternQuery(first: ${first}, options: ${options}, pattern: { nodes: [{ id: "b", collection: "books" }] }) {
    paths { start { _rev } } } }`;

describe.each([
  ["the server", (source: string) => served.ask(source)],
  ["the library", (source: string) => graphql({ schema: served.gateway.schema, source })],
])("in %s", (_entry, ask) => {
  it.each(["_document", '_attribute(path: "text")', "text", "escaped", "words", "items { n }"])(
    "%s counts at each place where it is shown",
    async (selection) => {
      expect((await ask(copies(5, selection))).errors).toBeUndefined();

      const { data, errors } = await ask(copies(100, selection));
      expect(errors[0]).toMatchObject(PAST);
      expect(JSON.stringify(data).length).toBeLessThan(LIMIT);
    },
  );

  it.each(["_key", "__typename"])("long aliases of %s count", async (field) => {
    const aliases = ["a", "b", "c", "d", "e"].map((letter) => `${letter.repeat(250)}: ${field}`).join(" ");
    expect((await ask(copies(100, aliases))).errors[0]).toMatchObject(PAST);
  });

  it("the database's replies count, though little of them is shown", async () => {
    expect((await ask(books(5))).errors).toBeUndefined();
    expect((await ask(books(20))).errors[0]).toMatchObject(PAST);
  });
});

it("builds no more of a response once the limit has failed a thousand fields", async () => {
  const { data, errors } = await served.ask(
    copies(100, `text ${[..."abcdefghijklmnopqrst"].map((key) => `${key}: _rev`).join(" ")}`),
  );
  expect({ data, first: errors[0] }).toMatchObject({ data: null, first: PAST });
});

it("counts all batches of a cursor together, and asks for no more", async () => {
  let batches = 0;
  served.proxy.intercept = ({ method, path }, response, forward) => {
    if (method !== "POST" || !path.includes("/_api/cursor")) return forward();
    reply(response, 200, { result: ["x".repeat(30_000)], hasMore: ++batches < 10, id: "1" });
  };
  expect((await served.ask(books(1))).errors[0]).toMatchObject(PAST);
  expect(batches).toBe(4);
});

it("stops reading a reply at the limit, does not ask again, and serves the next request", async () => {
  served.proxy.takeQueries();
  const hungUp = new Promise((resolve) => {
    served.proxy.intercept = ({ path }, response, forward) => {
      if (!path.endsWith("/_api/cursor")) return forward();
      response.on("close", resolve).writeHead(200, { "content-type": "application/json" });
      response.write(`{"result":["${"x".repeat(2 * LIMIT)}`);
    };
  });
  expect((await served.ask(books(1))).errors[0]).toMatchObject(PAST);
  await hungUp;
  expect(served.proxy.takeQueries()).toHaveLength(1);

  served.proxy.intercept = undefined;
  expect((await served.ask(books(1))).errors).toBeUndefined();
});
