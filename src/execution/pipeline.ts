import { Restriction } from "../access/restriction.js";
import { View } from "../access/view.js";
import type { CompiledQuery } from "../aql/aql.js";
import { Catalog } from "../catalog/catalog.js";
import { compilePlan } from "../compiler/compile.js";
import { adviseOn } from "../planner/advice.js";
import { JoinOrders } from "../planner/join-order.js";
import { type KeyIndex, type Plan, unionOf } from "../planner/plan.js";
import { type OrderOf, planQuery, type Start } from "../planner/planner.js";
import type { Advice } from "../planner/search-advice.js";
import { type Estimate, firstWalkOf } from "../planner/steps.js";
import { keyIndexesOf, type OrderedStart, orderedStart } from "../planner/windows.js";
import type { Element, PatternEdge } from "../query/bindings.js";
import type { Expression, MatchStage, Query, SortKey } from "../query/query.js";
import { matchesIn } from "../query/traverse.js";
import { Budget } from "./budget.js";
import { type Call, callWith, MemoReader, type PlanMemo } from "./plan-memo.js";

/** How a match is expected to run. */
export interface Outlook {
  /** The element that is scanned first. */
  readonly anchor: Element;
  /** The walk that is followed straight from the anchor, if any. */
  readonly firstWalk?: PatternEdge;
  /** The estimate for each step, of which the first is that scan. */
  readonly estimates: readonly Estimate[];
  /** The elements that are found by a scan, at any depth. */
  readonly scanned: readonly Element[];
}

type AnchoredStart = Start & { readonly anchor?: Element };

/**
 * Takes a query through the caller's rules, the planner and the compiler. Queries that share a match share its join
 * order. Planning counts against the deadline, and other requests are served between plans.
 */
export class Pipeline {
  readonly #restriction: Restriction;
  readonly #orders: JoinOrders;
  readonly #reader: MemoReader;

  constructor(
    private readonly view: View,
    private readonly budget: Budget,
    private readonly maxRuntime?: number,
    private readonly memo?: PlanMemo,
  ) {
    this.#reader = new MemoReader(memo);
    this.#restriction = new Restriction(view);
    this.#orders = new JoinOrders(view.catalog);
  }

  get catalog(): Catalog {
    return this.view.catalog;
  }

  /** With `anchor`, the match is planned to start there. */
  outlook(match: MatchStage, anchor?: Element): Promise<Outlook> {
    const work = (): Outlook => {
      const restriction = this.#restriction;
      const restricted = restriction.match(match);
      const steps = this.#orders.of(restricted, anchor && restriction.element(anchor));
      const scanned = matchesIn([restricted])
        .flatMap((each) => (each === restricted ? steps : this.#orders.of(each)))
        .flatMap((step) => (step.kind === "scan" ? restriction.originalOf(step.element) : []));
      const walk = firstWalkOf(steps);
      const firstWalk = walk && (restriction.originalOf(walk) as PatternEdge);
      return { firstWalk, anchor: scanned[0] as Element, estimates: steps.map(({ estimate }) => estimate), scanned };
    };
    return this.#compute(work, () => ["outlook", match, anchor]);
  }

  /** The element to start from, and the index to read it by, where that is the cheapest way to the first rows by `key`. */
  orderedStart(match: MatchStage, key: SortKey, size: number): Promise<OrderedStart | undefined> {
    const work = (): OrderedStart | undefined => {
      const restriction = this.#restriction;
      const value = restriction.query({ stages: [], result: key.value }).result as Expression;
      const start = orderedStart(restriction.match(match), { ...key, value }, size, this.#orders);
      return start && { ...start, anchor: restriction.originalOf(start.anchor) };
    };
    return this.#compute(work, () => ["orderedStart", match, key, size]);
  }

  keyIndexes(anchor: Element): KeyIndex[] {
    return keyIndexesOf(this.#restriction.element(anchor), this.view.catalog);
  }

  plan(query: Query, start?: AnchoredStart): Promise<Plan> {
    return this.#compute(
      () => this.#plan(query, start),
      () => callWith("plan", [query, start]),
    );
  }

  #plan(query: Query, { anchor, ...start }: AnchoredStart = {}): Plan {
    const restricted = this.#restriction.query(query);
    const [first] = restricted.stages;
    const walks = start.walks && { ...start.walks, walk: this.#restriction.element(start.walks.walk) };
    const orderOf: OrderOf = (match) => {
      if (match !== first || !anchor) return this.#orders.of(match);
      const element = this.#restriction.element(anchor);
      return walks ? this.#orders.along(match, element, walks.walk) : this.#orders.of(match, element);
    };
    return planQuery(restricted, orderOf, this.#orders.estimates, { ...start, walks });
  }

  /** One query that gives the results of all these plans. */
  compile(...plans: readonly Plan[]): CompiledQuery {
    return compilePlan(unionOf(plans), this.view.catalog);
  }

  async prepare(...query: Parameters<Pipeline["plan"]>): Promise<CompiledQuery> {
    const { query: text, bindVars } = await this.#compute(
      () => this.compile(this.#plan(...query)),
      () => callWith("prepare", query),
      (compiled) => JSON.stringify(compiled).length,
    );
    // An observer is handed the bind variables, and what it does to them must not reach another request.
    return { query: text, bindVars: this.memo ? structuredClone(bindVars) : bindVars };
  }

  async advise(match: MatchStage): Promise<Advice[]> {
    const restricted = this.#restriction.match(match);
    const steps = await this.#compute(() => this.#orders.of(restricted));
    return adviseOn(restricted, steps, this.view.catalog, (catalog) =>
      this.#compute(() => new JoinOrders(catalog).of(restricted)),
    );
  }

  /** Work is remembered only if `callOf` gives all that it depends on, apart from the view and the earlier work. */
  #compute<T>(work: () => T, callOf?: () => Call | undefined, sizeOf?: (result: T) => number): Promise<T> {
    return this.budget.compute(this.maxRuntime, () => this.#reader.resultOf(work, callOf, sizeOf));
  }
}
