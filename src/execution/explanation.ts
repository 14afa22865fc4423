import type { CompiledQuery } from "../aql/aql.js";
import { explainQuery, type ServerPlan } from "../database/explain-query.js";
import { readIndexes } from "../database/read-collection.js";
import type { JsonObject } from "../json/json.js";
import { shapeOf } from "../language/describe.js";
import { Segment } from "../language/lower-search.js";
import { segmentsOf } from "../language/pattern.js";
import type { Search } from "../language/read-search.js";
import { type Advice, adviseOnPages, hasIndex } from "../planner/advice.js";
import { describePlan } from "../planner/describe-plan.js";
import { firstPlanOf, pagedStartOf } from "./page-starts.js";
import { Pipeline } from "./pipeline.js";
import type { Session } from "./session.js";

export type { Advice, ServerPlan };

/** How a search would be answered. */
export class Explanation {
  readonly #segments: readonly Segment[];
  readonly #pipeline: Pipeline;
  #query?: Promise<CompiledQuery>;
  #advice?: Promise<Advice[]>;

  constructor(
    private readonly session: Session,
    private readonly search: Search,
  ) {
    this.#segments = segmentsOf(search.pattern).map((pattern) => new Segment(pattern, search));
    this.#pipeline = session.pipeline(search.options.maxRuntime);
  }

  /** The first query that a page without a cursor would take; for most patterns, the only one. */
  query(): Promise<CompiledQuery> {
    const pipeline = this.#pipeline;
    return (this.#query ??= firstPlanOf(this.search, this.#segments[0] as Segment, pipeline, false).then((plan) =>
      pipeline.compile(plan),
    ));
  }

  async steps(): Promise<string[]> {
    const plans = await Promise.all(
      this.#segments.map((segment) => firstPlanOf(this.search, segment, this.#pipeline, true)),
    );
    return plans.flatMap((plan, i) =>
      describePlan(plan, this.session.catalog).map((step) => (plans.length > 1 ? `Route ${i + 1}: ${step}` : step)),
    );
  }

  advice(): Promise<Advice[]> {
    return (this.#advice ??= this.#advise());
  }

  async #advise(): Promise<Advice[]> {
    const all: Advice[] = [];
    for (const segment of this.#segments) {
      const start = await pagedStartOf(this.search, segment, this.#pipeline);
      all.push(
        ...(await this.#pipeline.advise(segment.match)),
        ...(start ? adviseOnPages(start, this.session.catalog) : []),
      );
    }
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

  async serverPlans(all: boolean): Promise<ServerPlan[]> {
    const query = await this.query();
    return this.session.ask((connection, signal) =>
      explainQuery(connection, query, { ...this.search.options, signal, onBytes: this.session.countReply }, all),
    );
  }

  async profile(): Promise<JsonObject> {
    const { options, pattern } = this.search;
    const settings = { ...options, cache: false, profile: true };
    const query = await this.query();
    return (await this.session.run(query, { purpose: "profile", shape: () => shapeOf(pattern), settings })).extra;
  }
}
