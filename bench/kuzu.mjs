// The library on the embedded engine, against an embedded graph database.
import assert from "node:assert/strict";
import { execute, parse } from "graphql";
import { createGateway } from "../dist/library/index.js";
import { search } from "../scripts/support/airports.mjs";
import { AIR_ROUTES } from "./patterns/air-routes.mjs";
import { LSQB } from "./patterns/lsqb.mjs";
import { cypherOf } from "./support/cypher.mjs";
import { datasetIn } from "./support/database.mjs";
import { loadIntoKuzu, rowsFromKuzu } from "./support/kuzu-graph.mjs";
import { geometricMean, rounded } from "./support/report.mjs";
import { sideBySide } from "./support/timing.mjs";

const PAGE = 100;

async function compare(folder, patterns) {
  const peer = await loadIntoKuzu(folder);
  const gateway = await createGateway({ data: folder });
  const ours = (pattern, selection) => {
    const { query, variables } = search(pattern, selection, `first: ${PAGE}`);
    const document = parse(query);
    return async () => {
      const { data, errors } = await execute({ schema: gateway.schema, document, variableValues: variables });
      if (errors) throw errors[0];
      return data.patternQuery;
    };
  };
  const theirs = (pattern, ending) => () => rowsFromKuzu(peer, `${cypherOf(pattern)} RETURN ${ending}`);

  const rows = {};
  for (const [name, pattern] of Object.entries(patterns)) {
    const nodes = [pattern, ...(pattern.optional ?? [])].flatMap((block) => block.nodes.map(({ id }) => id));
    const ids = nodes.map((id) => `${id}.id`).join(", ");
    const pages = {
      ours: ours(pattern, `matches { ${nodes.map((id) => `${id}: vertex(node: "${id}") { _id }`).join(" ")} }`),
      theirs: theirs(pattern, `${ids} LIMIT ${PAGE}`),
    };
    const counts = { ours: ours(pattern, "totalCount"), theirs: theirs(pattern, "count(*)") };

    // Neither page has an order, so ours is looked for among all of Kùzu's matches.
    const all = theirs(pattern, ids)().map(String);
    const known = new Set(all);
    const { matches } = await pages.ours();
    assert.equal((await counts.ours()).totalCount, all.length, name);
    assert.equal(matches.length, pages.theirs().length, name);
    assert.ok(
      matches.every((match) => known.has(String(nodes.map((id) => match[id]?._id)))),
      name,
    );

    const page = await sideBySide(pages, { rounds: 40 });
    const count = await sideBySide(counts, { rounds: 7 });
    rows[name] = {
      "page ms": rounded(page.ours),
      "Kùzu page ms": rounded(page.theirs),
      "count ms": rounded(count.ours),
      "Kùzu count ms": rounded(count.theirs),
    };
  }
  await gateway.close();
  return rows;
}

export async function kuzu({ datasets }) {
  const rows = {
    ...(await compare(datasetIn(datasets, "lsqb-0.003"), LSQB)),
    ...(await compare(datasetIn(datasets, "air-routes"), AIR_ROUTES)),
  };
  console.table(rows);
  for (const what of ["page", "count"]) {
    const ratios = Object.values(rows).map((row) => row[`${what} ms`] / row[`Kùzu ${what} ms`]);
    const [mean, least, most] = [geometricMean(ratios), Math.min(...ratios), Math.max(...ratios)].map(rounded);
    console.log(`${what}: ${mean}× Kùzu's time as a geometric mean, from ${least}× to ${most}×`);
  }
}
