import { serving } from "../support/serving.js";
import { harbours, MATCH_QUERY } from "./support.js";

const RUNS = Number(process.env.RANDOM_PATTERNS ?? 150);
let state = Number(process.env.RANDOM_SEED ?? 1);
const below = (count: number) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * count);
const pick = <T>(choices: readonly T[]): T => choices[below(choices.length)];

// Each name, key and literal holds "zq" or "7357", which no template of AQL does.
const LEAVES = [
  "zqa",
  "zqa.zqk",
  "zqa.name",
  "zqv",
  "zqv",
  "zqv",
  "zqr",
  "zqp",
  "'zq\"`*/'",
  "7357",
  "0",
  "null",
  "$zq",
  "[]",
  "true",
];
const TERMS = [
  ...["# + #", "# / #", "# = #", "# < # <= #", "# IN #", "# AND #", "NOT #", "# IS NULL", "# CONTAINS #", "-#"].map(
    (each) => `(${each})`,
  ),
  ...[
    "size",
    "head",
    "reverse",
    "keys",
    "properties",
    "nodes",
    "relationships",
    "startNode",
    "labels",
    "toString",
    "toInteger",
    "datetime",
  ].map((name) => `${name}(#)`),
  ...["[#, #]", "{`zq }`: #}", "#[#]", "#[#..]", "coalesce(#, #)", "replace(#, #, #)", "CASE # WHEN # THEN # END"],
  ...["[zqv IN # WHERE # | #]", "any(zqv IN # WHERE #)", "reduce(zqs = 0, zqv IN # | zqs + #)", "[(zqa)--(zqb) | #]"],
  ...["COUNT { (zqa)--(zqb) WHERE # = # }", "EXISTS { MATCH (zqa)--(zqb) WITH zqb, count(#) AS zqn WHERE zqn > # }"],
];
const STARTS = [
  "MATCH zqp = (zqa)-[zqr]->()",
  "MATCH (zqa) OPTIONAL MATCH zqp = (zqa)-[zqr*0..2]->(:Port)",
  "MATCH zqp = shortestPath((zqa)-[zqr*..3]-({name: 'Deal'}))",
];
const KEPT = "zqa, zqr, zqp";
const CLAUSES = [
  ...[
    `WITH ${KEPT}, # AS zqv`,
    `WITH DISTINCT ${KEPT}, # AS zqv`,
    "WITH * ORDER BY # DESC",
    "WITH * WHERE # <> #",
    "WITH * SKIP 1",
  ],
  ...["collect(#)", "collect(DISTINCT #)", "min(#)"].map((each) => `WITH ${KEPT}, ${each} AS zqv`),
  ...[`WITH ${KEPT}, # AS zql UNWIND zql AS zqv`, "OPTIONAL MATCH (zqa)<--({zqk: #})", "MATCH (zqa)-[:Route|zqT]-()"],
];
const SIGNS = [..."()[]{}'\"`\\$.,:|*-<>\0\n\ud800é", "/*", "//", " UNION ", " AS ", "__proto__", "1e999"];

const filled = (form: string, depth: number): string =>
  form.replaceAll("#", () => (depth > 0 && below(2) ? filled(pick(TERMS), depth - 1) : pick(LEAVES)));

function randomText(): string {
  const clauses = Array.from({ length: below(4) }, () => pick(CLAUSES));
  const text = filled([pick(STARTS), "WITH *, zqa.goods AS zqv", ...clauses, "RETURN # AS zqx, zqv"].join(" "), 2);
  const at = below(text.length);
  return below(4) ? text : text.slice(0, at) + pick(SIGNS) + text.slice(at + below(4));
}

it("answers a random text or refuses it at a place, and puts nothing of it into the AQL", async () => {
  const gateway = await serving(harbours);
  let answered = 0;
  for (let run = 0; run < RUNS; run++) {
    const variables = { text: randomText(), parameters: { zq: pick(["zq", 7357, ["zq", null], { zq: 1 }, null]) } };
    const { data, errors = [] } = await gateway.ask(
      MATCH_QUERY("rows { values } graph { vertices { _id } } warnings { code }"),
      variables,
    );
    const unclear = errors.filter(
      ({ extensions: { code, problems } }: any) => code !== "LIMIT_EXCEEDED" && !problems?.[0].line,
    );
    const leaks = gateway.proxy.takeQueries().filter(({ query }) => /zq|7357/.test(query.replace(/^\/\*.*?\*\//, "")));
    const warned = (data?.matchQuery?.warnings ?? []).filter(({ code }: any) => code === "DATABASE_WARNING");
    expect([variables, unclear, leaks, warned]).toEqual([variables, [], [], []]);
    if (errors.length === 0) answered++;
  }
  expect(answered).toBeGreaterThan(RUNS / 5);
}, 120_000);
