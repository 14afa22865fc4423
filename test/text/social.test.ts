import { edge, type Served, serving } from "../support/serving.js";

const PEOPLE = 20;
const NOTES = 400;
const keyed = (length: number, make: (i: number) => object) =>
  Object.fromEntries(Array.from({ length }, (_, i) => [`${i}`, make(i)]));

let gateway: Served;
beforeAll(async () => {
  // Each note answers the one before it, which the person before wrote.
  gateway = await serving({
    Person: keyed(PEOPLE, (n) => ({ n, ...(n > 0 && { nick: `p${n}` }) })),
    Note: keyed(NOTES, () => ({})),
    Knows: keyed(PEOPLE - 1, (i) => edge(`Person/${i}`, `Person/${i + 1}`)),
    Wrote: keyed(NOTES, (i) => edge(`Person/${i % PEOPLE}`, `Note/${i}`)),
    Answers: keyed(NOTES - 1, (i) => edge(`Note/${i + 1}`, `Note/${i}`)),
  });
});

async function answer(text: string) {
  const selection = "rows { values } warnings { code } stats { scannedFull scannedIndex }";
  const { rows, warnings, stats } = (
    await gateway.data(`query ($text: String!) { matchQuery(text: $text) { ${selection} } }`, { text })
  ).matchQuery;
  return { rows: rows.map(({ values }: any) => values), warnings, reads: stats.scannedFull + stats.scannedIndex };
}

it("weighs a path's edges by the notes between their ends, without reading all notes for each", async () => {
  const { rows, reads } = await answer(`
    MATCH path = shortestPath((:Person { n: 1 })-[:Knows*..5]-(:Person { n: 3 }))
    RETURN [k IN relationships(path) | size([(a:Person)-[:Wrote]->(:Note)-[:Answers]->(:Note)<-[:Wrote]-(b:Person)
      WHERE (a.n = startNode(k).n AND b.n = endNode(k).n) OR (a.n = endNode(k).n AND b.n = startNode(k).n) | 1])]`);

  expect(rows).toEqual([[[NOTES / PEOPLE, NOTES / PEOPLE]]]);
  expect(reads).toBeLessThan(2 * NOTES);
});

it.each([
  ["(a.n = 1 AND b.n = 2) OR b.n = 5", [[1], [4]]],
  ["(a.nick = b.none AND b.n = 1) OR (a.nick <> b.nick AND b.n < 3)", [[1]]],
  ["(a.n = 1 AND b.n = 2) OR (a.n = 3 AND NOT (b)-[:Knows]->()) OR (a.n = 18 AND NOT (b)-[:Knows]->())", [[1], [18]]],
])("keeps just the rows for which a disjunction is true: %s", async (test, expected) => {
  expect((await answer(`MATCH (a:Person)-[:Knows]->(b:Person) WHERE ${test} RETURN a.n ORDER BY a.n`)).rows).toEqual(
    expected,
  );
});

it("takes WHEN null for what is missing, and warns that openCypher does not", async () => {
  const found = await answer(`MATCH (p:Person) WHERE p.n < 2 OPTIONAL MATCH (p)<-[k:Knows]-()
    RETURN CASE k WHEN null THEN 'unknown' ELSE 'known' END ORDER BY p.n`);

  expect(found).toMatchObject({ rows: [["unknown"], ["known"]], warnings: [{ code: "WHEN_NULL" }] });
});

it("explains that a path's vertices are looked up, and not scanned for", async () => {
  const text = "MATCH path = (:Person { _key: '1' })-[:Knows]->(:Person) RETURN [v IN nodes(path) | v.n]";
  const { explainMatch } = await gateway.data("query ($text: String!) { explainMatch(text: $text) { steps } }", {
    text,
  });

  expect(explainMatch.steps.join()).toContain('"vertex" (Person) by an index');
});
