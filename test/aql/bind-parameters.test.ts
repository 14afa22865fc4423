import { aql } from "../../src/aql/aql.js";
import { is, link, nodes } from "../support/drawing.js";
import { edge, serving } from "../support/serving.js";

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
