import fc from "fast-check";
import { View } from "../../src/access/view.js";
import { anyMatchesQuery } from "../../src/compiler/match-queries.js";
import { type MatchRow, RowLayout } from "../../src/compiler/rows.js";
import { countQueries } from "../../src/compiler/summary-queries.js";
import { runQuery } from "../../src/database/run-query.js";
import { readPattern } from "../../src/language/read-pattern.js";
import { ValidationContext } from "../../src/language/validation-context.js";
import { DEFAULT_LIMITS } from "../../src/limits/limits.js";
import type { Draft } from "../../src/planner/partial-plan.js";
import { anchorOf } from "../../src/planner/plan.js";
import { emptyDraft, planPattern } from "../../src/planner/planner.js";
import { wholePatterns } from "./generators/patterns.js";
import { forAll } from "./harness/for-all.js";
import { PATTERNS, TIMEOUT } from "./harness/settings.js";
import { assertInputType, coerceInputValue } from "graphql";

jest.setTimeout(TIMEOUT);

const MOST_ORDERS = 16;

/** All of them, or where there are too many, a share of those that begin with each move. */
function ordersOf(draft: Draft, most: number, seed: number): Draft[] {
  const moves = draft.moves();
  if (moves.length === 0) return [draft];
  const tried = moves.slice(0, most).map((_, i) => moves[(seed + i) % moves.length]);
  const share = Math.floor(most / tried.length);
  return tried.flatMap((move, i) => ordersOf(draft.with(move), share, (seed * 31 + i) % 9973));
}

const questions = fc.record({ pattern: wholePatterns, seed: fc.nat(9972) });

it("gives the same matches in every legal order of steps", () =>
  forAll(questions, Math.ceil(PATTERNS / 4), async ({ gateway, database }, question, expected) => {
    const { catalog, schema } = gateway;
    const input = coerceInputValue(question.pattern, assertInputType(schema.getType("PatternQueryInput")));
    const pattern = readPattern(
      input as any,
      "pattern",
      new ValidationContext(new View(catalog, { tune: false, explain: true }), DEFAULT_LIMITS),
    );
    const layout = new RowLayout(pattern, true);
    const { detailed } = layout;
    // Which of the equally short walks is found may differ.
    const describe = ([ids, details = []]: MatchRow) =>
      JSON.stringify([
        ids,
        details.map((each: any, i) => ((detailed[i] as any).shortest ? each?.vertices.at(-1) : each)),
      ]);
    const answerOf = async (plan: typeof chosen) => {
      const query = anyMatchesQuery({ plan, layout }, 1e6, anchorOf(plan).collections);
      const { rows } = await runQuery<MatchRow>(database.connection, query);
      const [count] = (await runQuery(database.connection, countQueries([plan])[0])).rows;
      return { count, rows: [...new Set(rows.map(describe))].sort() };
    };
    const chosen = planPattern(pattern, catalog);
    const answer = await answerOf(chosen);

    expect([answer.count, answer.rows.length]).toEqual([expected.length, expected.length]);
    for (const { steps } of ordersOf(emptyDraft(pattern, catalog), MOST_ORDERS, question.seed))
      expect(await answerOf({ ...chosen, steps })).toEqual(answer);
  }));
