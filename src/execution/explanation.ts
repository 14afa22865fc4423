import type { CompiledQuery } from "../aql/aql.js";
import type { Catalog } from "../catalog/catalog.js";
import { explainQuery, type ServerPlan } from "../database/explain-query.js";
import { readIndexes } from "../database/read-collection.js";
import type { JsonObject } from "../json/json.js";
import { shapeOf } from "../language/describe.js";
import { segmentsOf } from "../language/pattern.js";
import type { Search } from "../language/read-search.js";
import { type Advice, adviseOn, hasIndex } from "../planner/advice.js";
import { describeSteps } from "../planner/describe-steps.js";
import type { Plan } from "../planner/plan.js";
import { firstQueryOf } from "./pages.js";
import type { Session } from "./session.js";

export type { Advice, ServerPlan };

/** How a search would be answered. */
export class Explanation {
  #plans?: Promise<Plan[]>;
  #query?: Promise<CompiledQuery>;
  #advice?: Promise<Advice[]>;

  constructor(
    private readonly session: Session,
    private readonly search: Search,
  ) {}

  /** The first query that a page without a cursor would take; for most patterns, the only one. */
  query(): Promise<CompiledQuery> {
    return (this.#query ??= this.#planned().then(([plan]) => firstQueryOf(this.search, plan as Plan)));
  }

  async steps(): Promise<string[]> {
    return (await this.#planned()).flatMap(({ steps }, i, { length }) =>
      describeSteps(steps, this.session.catalog).map((step) => (length > 1 ? `Route ${i + 1}: ${step}` : step)),
    );
  }

  advice(): Promise<Advice[]> {
    return (this.#advice ??= this.#advise());
  }

  #planned(): Promise<Plan[]> {
    const { pattern, options } = this.search;
    return (this.#plans ??= Promise.all(segmentsOf(pattern).map((segment) => this.session.plan(segment, options))));
  }

  async #advise(): Promise<Advice[]> {
    const { session, search } = this;
    const all: Advice[] = [];
    for (const plan of await this.#planned()) {
      const replan = (catalog: Catalog): Promise<Plan> => session.plan(plan.pattern, { ...search.options, catalog });
      all.push(...(await adviseOn(plan, session.catalog, replan)));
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
