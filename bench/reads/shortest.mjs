import assert from "node:assert/strict";
import { airport, route } from "../../scripts/support/airports.mjs";

const given = (id, code) => airport(id, { vertexIds: [`airports/${code}`] });
const shortest = (target, rest) => ({
  nodes: [given("a", "AUS"), target],
  edges: [route("a", "b", { shortest: true, maxHops: 8, ...rest })],
});

export async function rows(ask) {
  const between = await ask(shortest(given("b", "LHR")), "paths { length }");
  assert.deepEqual(between.paths, [{ length: 1 }]);

  const userData = [{ attribute: "dist", operator: "NUMERIC_SMALLER_THAN", value: 3000 }];
  const toAny = await ask(shortest(airport("b"), { userData }), "paths { length }", "first: 5");
  assert.equal(toAny.paths.length, 5);

  return [
    { question: "shortest, AUS to LHR, both by vertexIds", reads: between.reads, atMost: 1000 },
    { question: "the first five shortest walks from AUS, with a condition", reads: toAny.reads, atMost: 5000 },
  ];
}
