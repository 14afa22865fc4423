import type { Part, Pattern, PatternEdge, PatternNode, Question, Uniqueness } from "./input.js";
import { comparisonHolds, type Match } from "./match.js";
import { nodeIdsOn, routesOf, sourcesOf } from "./routes.js";
import { type Collections, fitsNode, type Stored, storedGraphOf } from "./stored-graph.js";
import { byteOrder, type Collation } from "./values.js";
import { type WalksBetween, walksOf } from "./walks.js";

export interface MatcherOptions {
  /** The server's order of strings. */
  collation?: Collation;
  /** How many combinations to try before throwing `TooMuchWork`. */
  budget?: number;
}

export class TooMuchWork extends Error {}

const NOTHING_BOUND: Match = { vertices: {}, walks: {}, counts: {}, routes: [] };

/** Every match, by trying each vertex for each node and each walk for each edge. The question must be legal. */
export function findMatches(collections: Collections, question: Question, options: MatcherOptions = {}): Match[] {
  const search = new Search(collections, question, options);
  return question.pattern.mode === "EACH_PATH" ? search.eachPath() : search.wholePattern();
}

class Search {
  readonly #pattern: Pattern;
  readonly #uniqueness: Uniqueness;
  readonly #collation: Collation;
  readonly #candidates = new Map<PatternNode, Stored[]>();
  readonly #walks = new Map<PatternEdge, WalksBetween>();
  #budget: number;

  constructor(collections: Collections, { pattern, maxStartNodes = 0 }: Question, options: MatcherOptions) {
    this.#pattern = pattern;
    this.#uniqueness = pattern.uniqueness ?? "EDGES";
    this.#collation = options.collation ?? byteOrder;
    this.#budget = options.budget ?? Infinity;

    const graph = storedGraphOf(collections);
    const sources = sourcesOf(pattern.nodes, pattern.edges ?? []);
    const limited = maxStartNodes <= 0 ? [] : sources.length > 0 ? sources : [pattern.nodes[0]];
    const byId = graph.vertices.toSorted((a, b) => this.#collation(a._id, b._id));
    const { optional = [], present = [], absent = [], counts = [] } = pattern;
    const parts = [pattern, ...optional, ...present, ...absent, ...counts.map(({ part }) => part)];
    for (const { nodes = [], edges = [] } of parts) {
      for (const node of nodes) {
        const fitting = byId.filter((vertex) => fitsNode(vertex, node));
        this.#candidates.set(node, limited.includes(node) ? fitting.slice(0, maxStartNodes) : fitting);
      }
      for (const edge of edges) this.#walks.set(edge, walksOf(edge, graph, this.#uniqueness));
    }
  }

  eachPath(): Match[] {
    const { nodes, edges = [] } = this.#pattern;
    return routesOf(nodes, edges).flatMap((route) => {
      const onRoute = nodes.filter(({ id }) => nodeIdsOn(route).includes(id));
      return this.#bind({ ...NOTHING_BOUND, routes: [route] }, onRoute, route.edges, onRoute);
    });
  }

  wholePattern(): Match[] {
    const { nodes, edges = [], optional = [], present = [], absent = [], counts = [] } = this.#pattern;
    let matches = this.#bind({ ...NOTHING_BOUND, routes: routesOf(nodes, edges) }, nodes, edges, nodes);
    for (const { id, part, atLeast = 0, atMost = Infinity } of counts) {
      matches = matches
        .map((match) => ({ ...match, counts: { ...match.counts, [id]: this.#matchPart(match, part).length } }))
        .filter((match) => match.counts[id] >= atLeast && match.counts[id] <= atMost);
    }
    matches = matches.filter((match) => this.#compares(match, this.#pattern));
    for (const part of present) matches = matches.filter((match) => this.#matchPart(match, part).length > 0);
    for (const part of absent) matches = matches.filter((match) => this.#matchPart(match, part).length === 0);
    for (const part of optional) {
      const routes = routesOf(this.#nodesIn(part), part.edges ?? []);
      matches = matches.flatMap((match) => {
        const extended = this.#matchPart({ ...match, routes: [...match.routes, ...routes] }, part);
        return extended.length > 0 ? extended : [match];
      });
    }
    return matches;
  }

  #matchPart(match: Match, part: Part): Match[] {
    const { nodes = [], edges = [] } = part;
    const touched = this.#nodesIn(part).filter((node) => touches(edges, node));
    return this.#bind(match, nodes, edges, touched).filter((extended) => this.#compares(extended, part));
  }

  /** The main nodes that the part's edges touch, then its own. */
  #nodesIn({ nodes = [], edges = [] }: Part): PatternNode[] {
    return [...this.#pattern.nodes.filter((node) => touches(edges, node)), ...nodes];
  }

  #compares(match: Match, { comparisons = [] }: Part): boolean {
    return comparisons.every((comparison) => comparisonHolds(match, comparison, this.#collation));
  }

  #bind(start: Match, nodes: PatternNode[], edges: PatternEdge[], uniqueNodes: PatternNode[]): Match[] {
    let matches = [start];
    for (const node of nodes) {
      matches = matches.flatMap((match) =>
        this.#spend(this.#candidates.get(node)!).map((vertex) => ({
          ...match,
          vertices: { ...match.vertices, [node.id]: vertex },
        })),
      );
    }
    for (const edge of edges) {
      const between = this.#walks.get(edge)!;
      matches = matches.flatMap((match) =>
        this.#spend(between(match.vertices[edge.source], match.vertices[edge.target])).map((walk) => ({
          ...match,
          walks: { ...match.walks, [edge.id]: walk },
        })),
      );
    }
    return matches.filter((match) => this.#isUnique(match, uniqueNodes, edges));
  }

  #isUnique({ vertices, walks }: Match, nodes: PatternNode[], edges: PatternEdge[]): boolean {
    if (this.#uniqueness === "NONE") return true;
    if (hasRepeats(edges.flatMap(({ id, shortest }) => (shortest ? [] : walks[id].edges)))) return false;
    return this.#uniqueness === "EDGES" || !hasRepeats(nodes.map(({ id }) => vertices[id]));
  }

  #spend<Choice>(choices: Choice[]): Choice[] {
    this.#budget -= choices.length;
    if (this.#budget < 0) throw new TooMuchWork();
    return choices;
  }
}

const touches = (edges: PatternEdge[], { id }: PatternNode) =>
  edges.some(({ source, target }) => source === id || target === id);

const hasRepeats = (items: unknown[]) => new Set(items).size < items.length;
