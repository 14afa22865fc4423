import { ids, type Served, serving } from "../support/serving.js";
import { harbours, MATCH_QUERY, tableOf } from "./support.js";

let gateway: Served;
beforeAll(async () => (gateway = await serving(harbours)));

const GULL =
  "MATCH p = (s:Ship {name: 'Gull'})-[c]->(a) OPTIONAL MATCH (x)-->(s) RETURN s, c, p, [a, x] AS ends, x, s.tons";

it("gives a row's vertices, edges and paths with their types", async () => {
  const row = `vertex(column: "s") { ... on Ship { tons } } edge(column: "c") { _to } path(column: "p") { length }
    vertices(column: "ends") { _id } none: vertex(column: "x") { _id } value(column: "s.tons")`;
  expect(await tableOf(gateway, GULL, `columns rows { ${row} }`)).toEqual({
    columns: ["s", "c", "p", "ends", "x", "s.tons"],
    rows: [
      {
        vertex: { tons: 80 },
        edge: { _to: "Port/ayr" },
        path: { length: 1 },
        vertices: [{ _id: "Port/ayr" }, null],
        none: null,
        value: 80,
      },
    ],
  });
});

it("gives each vertex and edge of the rows once as a graph", async () => {
  const { graph } = await tableOf(gateway, GULL, "graph { vertices { _id } edges { _id } }");
  expect([ids(graph.vertices).sort(), ids(graph.edges)]).toEqual([["Port/ayr", "Ship/gull"], ["Calls/ga"]]);
});

it.each(['vertex(column: "c") { _id }', 'value(column: "tons")'])("refuses %s before any query", async (field) => {
  gateway.proxy.takeQueries();
  const { errors } = await gateway.ask(MATCH_QUERY(`rows { ${field} }`), { text: GULL });
  expect(errors[0].extensions.code).toBe("BAD_USER_INPUT");
  expect(gateway.proxy.takeQueries()).toEqual([]);
});
