import { Catalog } from "../catalog/catalog.js";
import type { Element, PatternEdge } from "../query/bindings.js";
import type { Constraint, Expression, MatchStage, Subquery } from "../query/query.js";
import { expressionsOf, inputsOf, isSubquery, partsOf } from "../query/traverse.js";
import { Estimates } from "./estimates.js";
import { type CostedConstraint, PartialPlan } from "./partial-plan.js";
import { type Estimate, firstWalkOf, type Step, totalOf } from "./steps.js";

/** Small patterns are searched in full. The larger one is, the narrower the beam. */
const SEARCH_BUDGET = 10_000;

/** Finds the order of each match's steps once, however many queries share that match. */
export class JoinOrders {
  readonly estimates: Estimates;
  readonly #orders = new Map<MatchStage, Map<Element | undefined, readonly Step[]>>();

  constructor(readonly catalog: Catalog) {
    this.estimates = new Estimates(catalog);
  }

  /** The order that is expected to read the fewest documents; with `anchor`, the best of those that start there. */
  of(match: MatchStage, anchor?: Element): readonly Step[] {
    const known = this.#orders.get(match) ?? new Map<Element | undefined, readonly Step[]>();
    this.#orders.set(match, known);
    const best = known.get(undefined);
    if (best && best[0]?.kind === "scan" && best[0].element === anchor) return best;
    if (!known.has(anchor)) {
      const empty = this.emptyPlan(match);
      known.set(anchor, cheapest(anchor ? empty.with({ kind: "scan", element: anchor }) : empty).steps);
    }
    return known.get(anchor) as readonly Step[];
  }

  /** The best order that starts at `anchor` and follows `edge` from there. */
  along(match: MatchStage, anchor: Element, edge: PatternEdge): readonly Step[] {
    const known = this.of(match, anchor);
    if (firstWalkOf(known) === edge) return known;
    const follow = {
      kind: "follow",
      edge,
      backwards: edge.source !== anchor,
      closes: edge.source === edge.target,
    } as const;
    return cheapest(this.emptyPlan(match).with({ kind: "scan", element: anchor }).with(follow)).steps;
  }

  emptyPlan(match: MatchStage): PartialPlan {
    const constraints = match.constraints.map((constraint) => this.#costed(constraint));
    return PartialPlan.of({ match, constraints, estimates: this.estimates });
  }

  #costed(constraint: Constraint): CostedConstraint {
    const inputs = inputsOf(constraint);
    if (constraint.kind === "optional") {
      const { reads, rows } = totalOf(this.of(constraint.match));
      return { constraint, inputs, isEager: false, perRow: { reads, rows: Math.max(1, rows) } };
    }
    const subqueries = expressionsOf(constraint).flatMap(partsOf).filter(isSubquery);
    const reads = subqueries.reduce((sum, subquery) => {
      const { reads, rows } = this.#totalOf(subquery);
      return sum + (subquery.kind === "exists" ? reads / Math.max(1, rows) : reads);
    }, 0);
    const rows = constraint.kind === "filter" ? this.#selectivity(constraint.test) : 1;
    return {
      constraint,
      inputs,
      isEager: constraint.kind === "filter" && subqueries.length === 0,
      perRow: { reads, rows },
    };
  }

  #totalOf({ query }: Subquery): Estimate {
    const matches = query.stages.filter((stage) => stage.kind === "match").map((match) => totalOf(this.of(match)));
    return matches.reduce(
      (total, { reads, rows }) => ({ reads: total.reads + total.rows * reads, rows: total.rows * rows }),
      { reads: 0, rows: 1 },
    );
  }

  #selectivity(test: Expression): number {
    if (test.kind === "not") return 1 - this.#selectivity(test.of[0]);
    if (test.kind !== "exists") return this.estimates.testSelectivity(test);
    const { rows } = this.#totalOf(test);
    return rows / (1 + rows);
  }
}

/** Dynamic programming over subsets, with a beam: of partial plans that have done the same, only the cheapest goes on. */
function cheapest(start: PartialPlan): PartialPlan {
  const size = start.progress.length;
  const width = Math.ceil(SEARCH_BUDGET / Math.max(1, size) ** 2);
  const byAmountDone = Array.from({ length: size + 1 }, () => new Map<string, PartialPlan>());
  const offer = (plan: PartialPlan): void => {
    const { progress } = plan;
    const peers = byAmountDone[progress.replaceAll("-", "").length];
    const rival = peers?.get(progress);
    if (!rival || plan.cost < rival.cost) peers?.set(progress, plan);
  };
  let best = start;
  offer(start);
  for (const peers of byAmountDone) {
    const promising = [...peers.values()].sort((a, b) => a.cost + a.rows - (b.cost + b.rows)).slice(0, width);
    for (const plan of promising) for (const choice of plan.choices()) offer(plan.with(choice));
    best = promising[0] ?? best;
  }
  return best;
}
