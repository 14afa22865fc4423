import { quote } from "../errors/did-you-mean.js";
import type { PatternInput } from "./input.js";
import type { Pattern } from "./pattern.js";
import { readEdge, readNode } from "./read-elements.js";
import type { Reading } from "./reading.js";
import { piecesOf, routesOf } from "./routes.js";

/** The result means something only if `reading` then has no problems. */
export function readPattern(input: PatternInput, at: string, reading: Reading): Pattern {
  const nodes = input.nodes.map((node, i) => readNode(node, i, `${at}.nodes.${i}`, reading));
  const edges = input.edges.flatMap((edge, i) => readEdge(edge, i, `${at}.edges.${i}`, nodes, reading) ?? []);
  const distinct = [nodes, edges].map((elements) => checkIdsDiffer(elements, reading)).every(Boolean);

  const pieces = piecesOf(
    nodes,
    edges.map((edge) => [edge.source, edge.target]),
  );
  // A mistyped or repeated id also breaks the pattern apart, which would only distract from it.
  if (pieces.length > 1 && distinct && edges.length === input.edges.length) {
    const shown = pieces.map((piece) => `(${piece.map((node) => quote(node.id)).join(", ")})`).join(" and ");
    reading.problem(at, `The pattern falls into ${pieces.length} pieces: ${shown}. Join them with an edge.`);
  }
  return { nodes, edges, routes: routesOf(nodes, edges, reading.limits) };
}

function checkIdsDiffer(elements: readonly { id: string; at: string }[], reading: Reading): boolean {
  const firstAt = new Map<string, string>();
  for (const { id, at } of elements) {
    if (firstAt.has(id)) reading.problem(`${at}.id`, `The id ${quote(id)} is already that of ${firstAt.get(id)}.`);
    else firstAt.set(id, at);
  }
  return firstAt.size === elements.length;
}
