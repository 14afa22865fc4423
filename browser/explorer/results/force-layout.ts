// Cytoscape's own force layout compares every two vertices, and takes minutes for a full page. This one takes n log n.
import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from "d3-force";
import type { Point } from "../drawing/layout.js";
import type { Found } from "../hooks/use-answer.js";

interface Body extends SimulationNodeDatum {
  readonly id: string;
}

const SLICE_MS = 30;
const MANY = 400;

/** Works in slices, so that the page stays alive. Vertices with a place in `known` start there. */
export async function spread(
  { vertices, edges }: Found,
  known: ReadonlyMap<string, Point>,
  aspect: number,
  signal: AbortSignal,
): Promise<Map<string, Point>> {
  const starts = new Map(known);
  for (const { _from, _to } of edges.values()) {
    const beside = known.get(_from) ?? known.get(_to);
    if (beside) for (const id of [_from, _to]) starts.set(id, starts.get(id) ?? beside);
  }
  const bodies = [...vertices.keys()].map((id): Body => ({ id, ...starts.get(id) }));
  const links = [...edges.values()].map(({ _from, _to }) => ({ source: _from, target: _to }));
  const ticks = bodies.length > MANY ? 100 : 300;
  const simulation = forceSimulation(bodies)
    .force(
      "links",
      forceLink<Body, (typeof links)[number]>(links)
        .id(({ id }) => id)
        .distance(130),
    )
    .force("repulsion", forceManyBody().strength(-420))
    .force("labels", forceCollide(56))
    .force("x", forceX().strength(0.06 / aspect))
    .force("y", forceY().strength(0.06 * aspect))
    .alphaDecay(1 - 0.001 ** (1 / ticks))
    .stop();
  while (simulation.alpha() > simulation.alphaMin()) {
    const until = performance.now() + SLICE_MS;
    while (performance.now() < until && simulation.alpha() > simulation.alphaMin()) simulation.tick();
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
  }
  return new Map(bodies.map(({ id, x = 0, y = 0 }) => [id, { x, y }]));
}
