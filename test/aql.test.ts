import { aql } from "../src/aql/aql.js";
import { is, link, nodes } from "./support/drawing.js";
import { library } from "./support/library.js";
import { edge, type Served, serving } from "./support/serving.js";

let gateway: Served;
beforeAll(async () => {
  gateway = await serving(library);
});

async function sent(pattern: object, selection: string, args: object) {
  gateway.proxy.takeQueries();
  await gateway.search(pattern, selection, args);
  return gateway.proxy
    .takeQueries()
    .map(
      ({ query, bindVars }) =>
        `${query.replace(/^\/\*.*?\*\/ /, "")}\n${JSON.stringify(bindVars).replaceAll('"', "'")}`,
    )
    .join("\n\n");
}

const ann = { collection: "Person", userData: [is("name", "EQUALS", "Ann")] };
const chain = {
  nodes: nodes({
    p: ann,
    d: { collection: "Document", userData: [is("pages", "NUMERIC_SMALLER_THAN", 50)] },
    t: "Topic",
  }),
  edges: [
    link("p", "Wrote", "d", { userData: [is("year", "DATE_SMALLER_THAN", "2020-01-01")] }),
    link("d", "About", "t"),
  ],
};
const triangle = {
  nodes: nodes({ x: "Document", y: "Document", z: "Document" }),
  edges: [link("x", "Cites", "y"), link("y", "Cites", "z"), link("z", "Cites", "x")],
};

it.each<[string, object, string, object]>([
  ["a chain", chain, "paths { length }", {}],
  ["the count of a triangle", triangle, "totalCount", {}],
  [
    "text in a string or a list",
    { nodes: nodes({ p: { collection: "Person", userData: [is("name", "CONTAINS_NOT", "n")] } }) },
    "paths { length }",
    {},
  ],
  ["start nodes and documents", { nodes: nodes({ p: ann }) }, "paths { start { _rev } }", { maxStartNodes: 5 }],
])("sends readable AQL for %s", async (_, pattern, selection, args) => {
  expect(await sent(pattern, selection, args)).toMatchSnapshot();
});

it("puts no name or value from outside into the text", async () => {
  const odd = await serving({ FILTER: { a: { "zq`": "zq" } }, RETURN: { e: edge("FILTER/a", "FILTER/a") } });
  const pattern = {
    nodes: nodes({ zq: { collection: "FILTER", userData: [is("zq`", "EQUALS", "zq")] } }),
    edges: [link("zq", "RETURN", "zq")],
  };

  expect(await odd.paths(pattern)).toEqual([["FILTER/a", "FILTER/a"]]);
  expect(odd.proxy.takeQueries()[0].query).not.toContain("zq");
});

it("throws when a string is forced into a template", () => {
  expect(() => aql`RETURN ${"1" as any}`).toThrow(TypeError);
});
