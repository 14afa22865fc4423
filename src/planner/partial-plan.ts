import {
  attachmentsOf,
  type Block,
  type Comparison,
  type Element,
  isWalk,
  type Part,
  type Reference,
} from "../language/pattern.js";
import type { Estimates } from "./estimates.js";
import { boundBy, type Estimate, type Move, type Step } from "./plan.js";

type PartMove = Extract<Move, { kind: "part" }>;

/** A block to be put in order, with its parts already planned. */
export interface Task {
  readonly block: Block;
  readonly parts: readonly PartMove[];
  readonly estimates: Estimates;
}

/** Starting a loop is work too, even where it reads nothing. */
const LOOP_COST = 0.1;
const BOUNDED_SELECTIVITY = 0.5;

/** By id, so that where costs tie the order in which the pattern was written still does not matter. */
const byId = <T extends Element>(elements: readonly T[]): T[] => elements.toSorted((a, b) => (a.id < b.id ? -1 : 1));

/** Whether an edge's own collection can be the place to start. */
export function canScan(element: Element): boolean {
  return element.kind === "node" || (!isWalk(element) && element.direction !== "ANY");
}

/** The first steps of a plan. */
export class Draft {
  private constructor(
    private readonly task: Task,
    private readonly done: ReadonlySet<Element | Part>,
    readonly steps: readonly Step[],
    readonly cost: number,
    readonly rows: number,
  ) {}

  static of(task: Task, bound: readonly (Element | Part)[] = []): Draft {
    return new Draft(task, new Set(bound), [], 0, 1);
  }

  /** The same for drafts that have the same left to do. */
  get progress(): string {
    const { block, parts } = this.task;
    return [...block.nodes, ...block.edges, ...parts.map(({ part }) => part)]
      .map((each) => (this.done.has(each) ? "x" : "-"))
      .join("");
  }

  /** Every legal next move; none once the plan is whole. */
  moves(): Move[] {
    const { block, parts } = this.task;
    const { done } = this;
    const edges = byId(block.edges.filter((edge) => !done.has(edge)));
    const follows = edges.flatMap((edge) =>
      [false, true]
        .filter((backwards) => done.has(backwards ? edge.target : edge.source))
        .map((backwards): Move => {
          const closes = done.has(edge.source) && done.has(edge.target);
          const move = { kind: "follow", edge, backwards, closes } as const;
          return { ...move, byIndex: this.task.estimates.centricShare(move) < 1 };
        }),
    );
    const nodes = byId(block.nodes.filter((node) => !done.has(node)));
    // A scan beside an open edge runs once per row, which only a lookup can afford where the estimates are off.
    const scanned = follows.length > 0 ? nodes.filter((node) => this.#isLookup(node)) : [...nodes, ...edges];
    const scans = scanned.filter(canScan).map((element): Move => ({ kind: "scan", element }));
    const main = [...follows, ...scans];

    const open = parts.filter(({ part }) => !done.has(part) && attachmentsOf(part).every((each) => done.has(each)));
    const tests = done.size > 0 ? open.filter(({ part }) => part.kind !== "optional") : [];
    return main.length + tests.length > 0 ? [...main, ...tests] : open.slice(0, 1);
  }

  with(move: Move): Draft {
    const done = new Set([...this.done, ...boundBy(move), ...(move.kind === "part" ? [move.part] : [])]);
    const isTestable = ({ left, right }: Comparison, bound: ReadonlySet<unknown>): boolean =>
      bound.has(left.element) && bound.has(right.element);
    const comparisons = this.task.block.comparisons.filter(
      (each) => isTestable(each, done) && (this.steps.length === 0 || !isTestable(each, this.done)),
    );
    const perRow = this.#estimate(move);
    const selectivity = comparisons.reduce((total, each) => total * this.task.estimates.comparisonShare(each), 1);
    // Where hardly a row is expected, one may still come, and the order of the rest must suit it.
    const arriving = Math.max(1, this.rows);
    const estimate = { reads: arriving * perRow.reads, rows: this.rows * perRow.rows * selectivity };
    const cost = this.cost + estimate.reads + arriving * LOOP_COST;
    return new Draft(this.task, done, [...this.steps, { ...move, comparisons, estimate }], cost, estimate.rows);
  }

  #estimate(move: Move): Estimate {
    const { estimates } = this.task;
    if (move.kind === "scan") return estimates.scan(move.element, this.#joined(move.element));
    if (move.kind === "follow") return estimates.follow(move);

    const reads = move.steps.reduce((total, { estimate }) => total + estimate.reads, 0);
    const rows = move.steps.at(-1)?.estimate.rows ?? 1;
    if (move.part.kind === "optional") return { reads, rows: Math.max(1, rows) };
    if (move.part.kind === "count") {
      const { atLeast, atMost } = move.part;
      return { reads, rows: atLeast > 0 || atMost !== undefined ? BOUNDED_SELECTIVITY : 1 };
    }
    const found = rows / (1 + rows);
    return { reads: reads / Math.max(1, rows), rows: move.part.kind === "present" ? found : 1 - found };
  }

  /** The attributes of an element that must equal a value which is known by now. */
  #joined(element: Element): Reference[] {
    return this.task.block.comparisons.flatMap(({ left, comparator, right }) => {
      const [own, other] = left.element === element ? [left, right] : [right, left];
      return comparator === "EQUALS" && own.element === element && !own.along && this.done.has(other.element)
        ? [own]
        : [];
    });
  }

  #isLookup(element: Element): boolean {
    const { estimates } = this.task;
    return estimates.scan(element, this.#joined(element)).reads < Math.min(10, estimates.size(element));
  }
}
