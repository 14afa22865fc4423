import { type Served, serving } from "../support/serving.js";
import { harbours, refusalOf, tableOf } from "./support.js";

let gateway: Served;
beforeAll(async () => (gateway = await serving(harbours)));

it.each([
  ["MATCH (p)\nRETRUN p", "BAD_USER_INPUT", 2, 1, "Did you mean RETURN?"],
  ["RETURN 'open", "BAD_USER_INPUT", 1, 13, "a closing quote"],
  ["RETURN\n  $nme", "BAD_USER_INPUT", 2, 3, '"name"'],
  ["RETURN '\\ud800'", "BAD_USER_INPUT", 1, 8, "surrogate"],
  ["MATCH (p) RETURN count(*) + COUNT { (p)--() }", "BAD_USER_INPUT", 1, 38, "Beside an aggregate"],
  ["MATCH (p)\n SET p.x = 1", "NOT_SUPPORTED", 2, 2, "SET"],
  ["RETURN rand()", "NOT_SUPPORTED", 1, 8, "rand()"],
  ["RETURN $holed = $holed", "NOT_SUPPORTED", 1, 8, "null"],
  ["MATCH p = shortestPath((a)-[*..3]-(b)) WHERE length(p) > 1 RETURN p", "NOT_SUPPORTED", 1, 46, "shortest path"],
])("refuses %j with its line and column", async (text, code, line, column, words) => {
  expect(await refusalOf(gateway, text, { name: 1, holed: [1, null] })).toMatchObject({
    code,
    problems: [{ path: "text", line, column, message: expect.stringContaining(words) }],
  });
});

it("reports unknown names and wrong types together", async () => {
  const { problems } = await refusalOf(gateway, "MATCH (port)\nWHERE prot.depth > 1\nRETURN sizee(port),\ntoUpper(1)");
  expect(problems.map(({ line }: any) => line)).toEqual([2, 3, 4]);
});

it.each([
  ["MATCH (p:Prot) RETURN p", "UNKNOWN_LABEL", '"Port"'],
  ["MATCH (p:Port) RETURN p.dept", "UNKNOWN_ATTRIBUTE", '"depth"'],
  ["MATCH (p:Ship)-[*]->() RETURN p", "HOPS_CUT", "--max-hops"],
])("warns of %s", async (text, code, words) => {
  const { warnings } = await tableOf(gateway, text, "warnings { code message }");
  expect(warnings).toEqual([{ code, message: expect.stringContaining(words) }]);
});
