import type { JsonObject } from "../catalog/attribute-path.js";
import type { CompiledQuery } from "../compiler/aql.js";
import { explainQuery, type ServerPlan } from "../database/explain-query.js";
import { readIndexes } from "../database/read-collection.js";
import { shapeOf } from "../pattern/describe.js";
import { segmentsOf } from "../pattern/pattern.js";
import type { Search } from "../pattern/read-search.js";
import { type Advice, adviseOn, hasIndex } from "../planner/advice.js";
import { describeSteps } from "../planner/describe-steps.js";
import type { Plan } from "../planner/plan.js";
import { planPattern } from "../planner/planner.js";
import { firstQueryOf } from "./pages.js";
import type { Session } from "./session.js";

export type { Advice, ServerPlan };

/** How a search would be answered. */
export class Explanation {
  /** The first that a page without a cursor would take; for most patterns, the only one. */
  readonly query: CompiledQuery;
  readonly #plans: readonly Plan[];

  constructor(
    private readonly session: Session,
    private readonly search: Search,
  ) {
    this.#plans = segmentsOf(search.pattern).map((segment) => planPattern(segment, session.catalog));
    this.query = firstQueryOf(search, this.#plans[0] as Plan);
  }

  steps(): string[] {
    return this.#plans.flatMap(({ steps }, i, { length }) =>
      describeSteps(steps, this.session.catalog).map((step) => (length > 1 ? `Route ${i + 1}: ${step}` : step)),
    );
  }

  async advice(): Promise<Advice[]> {
    const all = this.#plans.flatMap(({ pattern }) => adviseOn(pattern, this.session.catalog));
    const distinct = new Map(all.map((advice) => [advice.command ?? advice.message, advice]));
    const advice: Advice[] = [];
    // Whoever has just followed some advice asks again before the catalog is refreshed.
    for (const each of distinct.values()) {
      const indexes = each.command
        ? await this.session.ask((connection) => readIndexes(connection, each.collection))
        : [];
      if (!hasIndex(indexes, each.fields)) advice.push(each);
    }
    return advice;
  }

  serverPlans(all: boolean): Promise<ServerPlan[]> {
    return this.session.ask((connection, signal) =>
      explainQuery(connection, this.query, { ...this.search.options, signal }, all),
    );
  }

  async profile(): Promise<JsonObject> {
    const { options, pattern } = this.search;
    const settings = { ...options, cache: false, profile: true };
    return (await this.session.run(this.query, { purpose: "profile", shape: () => shapeOf(pattern), settings })).extra;
  }
}
