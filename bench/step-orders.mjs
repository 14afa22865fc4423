// The documents that the planner's order of steps reads, against the best of all legal orders.
import assert from "node:assert/strict";
import { assertInputType, coerceInputValue } from "graphql";
import { countQueries } from "../dist/compiler/summary-queries.js";
import { runQuery } from "../dist/database/run-query.js";
import { Gateway } from "../dist/gateway/gateway.js";
import { readPattern } from "../dist/language/read-pattern.js";
import { ValidationContext } from "../dist/language/validation-context.js";
import { View } from "../dist/access/view.js";
import { emptyDraft, planPattern } from "../dist/planner/planner.js";
import { AIR_ROUTES } from "./patterns/air-routes.mjs";
import { LSQB } from "./patterns/lsqb.mjs";
import { datasetIn, withDatabase } from "./support/database.mjs";
import { geometricMean, rounded, target } from "./support/report.mjs";

/** An order that takes this many times as long as the planner's is given up. */
const PATIENCE = 10;

async function counted(connection, plan, maxRuntime) {
  const { rows, stats } = await runQuery(connection, countQueries([plan])[0], { maxRuntime });
  return { count: rows[0], reads: stats.scannedFull + stats.scannedIndex, seconds: stats.executionTime };
}

/**
 * Dijkstra's search over beginnings of plans, each of which is run to see what it reads. Beginnings that have matched the
 * same elements yield the same rows, so only the cheapest of them is carried on.
 */
async function bestOrder(connection, plan, catalog, chosen) {
  const open = [{ draft: emptyDraft(plan.pattern, catalog), reads: 0 }];
  const settled = new Set();
  while (open.length > 0) {
    const next = open.sort((a, b) => b.reads - a.reads).pop();
    if (settled.has(next.draft.progress)) continue;
    settled.add(next.draft.progress);
    const moves = next.draft.moves();
    if (moves.length === 0) return next;
    for (const draft of moves.map((move) => next.draft.with(move))) {
      if (settled.has(draft.progress)) continue;
      const maxRuntime = Math.max(0.2, PATIENCE * chosen.seconds);
      const run = await counted(connection, { ...plan, steps: draft.steps }, maxRuntime).catch((error) => {
        if (error.code !== "QUERY_TIMEOUT") throw error;
      });
      if (run?.reads <= chosen.reads) open.push({ ...run, draft });
    }
  }
  throw new Error("The search did not even find the planner's order.");
}

function compareOrders(folder, patterns) {
  return withDatabase(folder, async ({ settings, connection }) => {
    const gateway = await Gateway.open({ source: settings });
    const { catalog, schema, limits } = gateway;
    const rows = {};
    for (const [name, drawing] of Object.entries(patterns)) {
      const input = coerceInputValue(drawing, assertInputType(schema.getType("PatternQueryInput")));
      const reading = new ValidationContext(new View(catalog, { tune: false, explain: true }), limits);
      const plan = planPattern(readPattern(input, "pattern", reading), catalog);
      const chosen = await counted(connection, plan);
      const best = await bestOrder(connection, plan, catalog, chosen);
      assert.equal(chosen.count, best.count);
      rows[name] = {
        matches: chosen.count,
        chosen: chosen.reads,
        best: best.reads,
        ratio: rounded(chosen.reads / best.reads),
      };
    }
    await gateway.close();
    return rows;
  });
}

export async function stepOrders({ datasets }) {
  const rows = {
    ...(await compareOrders(datasetIn(datasets, "lsqb-0.003"), LSQB)),
    ...(await compareOrders(datasetIn(datasets, "air-routes"), AIR_ROUTES)),
  };
  console.table(rows);
  const ratios = Object.values(rows).map(({ chosen, best }) => chosen / best);
  target("documents read, geometric mean", geometricMean(ratios), { atMost: 1.2 });
  target("documents read, worst", Math.max(...ratios), { atMost: 3 });
}
