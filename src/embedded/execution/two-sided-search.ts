// The searches behind SHORTEST_PATH and ALL_SHORTEST_PATHS. They yield after each edge, so that a query can pause.
import type { Edge } from "../storage/document.js";
import { Heap } from "./heap.js";

/** A vertex that one side has reached, with the last edges of its best ways from that side's end. */
export interface Visit {
  readonly id: string;
  readonly cost: number;
  readonly arrivals: { readonly edge: Edge; readonly from: Visit }[];
}

/** One vertex, as the start's side and the target's side have reached it. */
export type Meeting = readonly [Visit, Visit];

export type Neighbors = (id: string) => Iterable<readonly [edge: Edge, id: string]>;

/** The search from one end. */
export class Side {
  readonly visits = new Map<string, Visit>();
  readonly origin: Visit;

  constructor(
    id: string,
    readonly neighbors: Neighbors,
    private readonly onArrival: () => void,
  ) {
    this.origin = { id, cost: 0, arrivals: [] };
    this.visits.set(id, this.origin);
  }

  visit(id: string, cost: number, edge: Edge, from: Visit): Visit {
    const visit: Visit = { id, cost, arrivals: [] };
    this.visits.set(id, visit);
    this.addArrival(visit, edge, from);
    return visit;
  }

  addArrival(visit: Visit, edge: Edge, from: Visit): void {
    this.onArrival();
    visit.arrivals.push({ edge, from });
  }
}

/** Widens the side with the smaller frontier by a level at a time, as ArangoDB does. */
export function* fewestHops(start: Side, target: Side, wantsAll: boolean): Generator<undefined, Meeting[]> {
  const frontiers: [Visit[], Visit[]] = [[start.origin], [target.origin]];
  const meetings: Meeting[] = [];
  while (meetings.length === 0 && frontiers.every(({ length }) => length > 0)) {
    const turn = frontiers[1].length < frontiers[0].length ? 1 : 0;
    const [side, other] = turn === 0 ? [start, target] : [target, start];
    const frontier = frontiers[turn];
    frontiers[turn] = [];
    for (const from of frontier) {
      for (const [edge, id] of side.neighbors(from.id)) {
        yield;
        const known = side.visits.get(id);
        if (known) {
          if (wantsAll && known.cost === from.cost + 1) side.addArrival(known, edge, from);
          continue;
        }
        const visit = side.visit(id, from.cost + 1, edge, from);
        frontiers[turn].push(visit);
        const met = other.visits.get(id);
        if (met) meetings.push(turn === 0 ? [visit, met] : [met, visit]);
        if (met && !wantsAll) return meetings;
      }
    }
  }
  return meetings;
}

/** Dijkstra's method from both ends. It stops once the two frontiers together cost as much as the best path. */
export function* leastWeight(
  start: Side,
  target: Side,
  weightOf: (edge: Edge) => number,
): Generator<undefined, Meeting[]> {
  const queueOf = ({ origin }: Side): Heap<Visit> => {
    const queue = new Heap<Visit>((a, b) => b.cost - a.cost);
    queue.push(origin);
    return queue;
  };
  const [forwards, backwards] = [queueOf(start), queueOf(target)];
  let best: Meeting | undefined;
  const beats = (cost: number): boolean => !best || cost < best[0].cost + best[1].cost;
  while (forwards.top && backwards.top && beats(forwards.top.cost + backwards.top.cost)) {
    const [side, other, queue] =
      backwards.size < forwards.size ? [target, start, backwards] : [start, target, forwards];
    const from = queue.pop();
    if (side.visits.get(from.id) !== from) continue;
    for (const [edge, id] of side.neighbors(from.id)) {
      yield;
      const cost = from.cost + weightOf(edge);
      const known = side.visits.get(id);
      if (known && known.cost <= cost) continue;
      const visit = side.visit(id, cost, edge, from);
      queue.push(visit);
      const met = other.visits.get(id);
      if (met && beats(cost + met.cost)) best = side === start ? [visit, met] : [met, visit];
    }
  }
  return best ? [best] : [];
}

export interface Way {
  readonly ids: string[];
  readonly edges: Edge[];
}

/** The paths through these meetings, from the start to the target. */
export function* pathsThrough(meetings: readonly Meeting[]): Generator<Way> {
  for (const [fromStart, fromTarget] of meetings)
    for (const head of waysBack(fromStart))
      for (const tail of waysBack(fromTarget))
        yield {
          ids: [...head.ids.toReversed(), ...tail.ids.slice(1)],
          edges: [...head.edges.toReversed(), ...tail.edges],
        };
}

/** Each way from a visit back to its side's end. A path may be longer than the call stack is deep. */
function* waysBack(visit: Visit): Generator<Way> {
  const stack = [{ visit, taken: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    if (top.visit.arrivals.length === 0)
      yield {
        ids: stack.map((each) => each.visit.id),
        edges: stack.flatMap((each) => each.visit.arrivals[each.taken - 1]?.edge ?? []),
      };
    const arrival = top.visit.arrivals[top.taken++];
    if (arrival) stack.push({ visit: arrival.from, taken: 0 });
    else stack.pop();
  }
}
