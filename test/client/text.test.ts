import { type Client, createClient } from "../../src/client/index.js";
import { library } from "../support/library.js";
import { serving } from "../support/serving.js";

let graph: Client;
beforeAll(async () => {
  graph = createClient({ url: `${(await serving(library)).url}/graphql` });
});

it("sends a template's holes as parameters, and gives rows by their columns", async () => {
  const result = await graph.match<{ age: number }>`
    MATCH (p:Person) WHERE p.name IN ${["Ann", "Ben"]} // It's a list.
    RETURN p, p.age + ${1}AS age ORDER BY age DESC LIMIT ${1}`;

  expect(result).toMatchObject({ columns: ["p", "age"], rows: [{ p: { _id: "Person/ben" }, age: 41 }], warnings: [] });
});

it("never reads a hole as text", async () => {
  const value = "' }) RETURN 1 // $hole1 `";

  expect((await graph.match`RETURN ${value} AS value, '$hole1' AS written`).rows).toEqual([
    { value, written: "$hole1" },
  ]);
});

it("passes on warnings and errors", async () => {
  expect((await graph.match`MATCH (p:Persn) RETURN p`).warnings).toMatchObject([{ code: "UNKNOWN_LABEL" }]);
  await expect(graph.match`RETURN ${1}, $hole1`).rejects.toMatchObject({ code: "BAD_USER_INPUT" });
});

it.each<[string, () => Promise<unknown>, RegExp]>([
  ["a hole within quotes", () => graph.match`RETURN 'Dear ${"Ann"}'`, /within quotes/],
  ["undefined", () => graph.match`RETURN ${1}, ${{ a: undefined }}`, /Hole 2 .* Undefined/],
  ["NaN", () => graph.match`RETURN ${NaN}`, /NaN/],
  ["a set", () => graph.match`RETURN ${new Set([1])}`, /Set/],
  ["a plain string", () => graph.match("RETURN 1" as never), /template's tag/],
])("refuses %s", (_, ask, message) => expect(ask()).rejects.toThrow(message));

it("works under a type prefix", async () => {
  const { url } = await serving(library, { typePrefix: "Shelf" });
  const prefixed = createClient({ url: `${url}/graphql`, typePrefix: "Shelf" });

  expect((await prefixed.match`RETURN ${2} AS n`).rows).toEqual([{ n: 2 }]);
});
