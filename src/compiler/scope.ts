import { type Aql, aql, option, position, variable } from "../aql/aql.js";
import {
  type Count,
  type Element,
  isWalk,
  type Pattern,
  type PatternEdge,
  type Reference,
  referencesOf,
} from "../language/pattern.js";
import type { Plan } from "../planner/plan.js";
import { conditionsOf } from "../query/filter.js";
import { seen } from "./attributes.js";

/** Holds a document; for a walk, a `WalkRow`; for a count, its number. */
export function variableOf(element: Element | Count): Aql {
  if (element.kind === "count") return variable("count", element.index);
  return variable(element.kind === "node" ? "n" : isWalk(element) ? "walk" : "e", element.index);
}

/** The `along` of a reference, other than `HOPS`, over a list of values. */
export function measured({ along }: Reference, values: Aql): Aql {
  const numbers = aql`${values}[* FILTER IS_NUMBER(CURRENT)]`;
  return along === "SUM" ? aql`SUM(${numbers})` : along === "MIN" ? aql`MIN(${numbers})` : aql`MAX(${numbers})`;
}

/** What the steps of one query share. */
export class Scope {
  readonly pattern: Pattern;
  readonly vertexCollections: readonly string[];
  readonly reach: readonly string[];
  readonly #references: readonly Reference[];

  /** `references` are those that the query reads after its steps. */
  constructor({ pattern, vertexCollections, reach }: Plan, references: readonly Reference[] = []) {
    this.pattern = pattern;
    this.vertexCollections = vertexCollections;
    this.reach = reach;
    const blocks = [pattern, ...pattern.parts];
    const skipped = blocks
      .flatMap(({ edges }) => edges)
      .flatMap(({ skip, target }) => (skip ? conditionsOf(skip).map(({ path }) => ({ element: target, path })) : []));
    this.#references = [...blocks.flatMap(referencesOf), ...skipped, ...references];
  }

  valueOf(reference: Reference): Aql {
    const { element, along } = reference;
    const bound = variableOf(element);
    if (!along || element.kind !== "edge") return seen(bound, reference);
    if (along === "HOPS")
      return aql`(${bound} == null ? null : ${isWalk(element) ? aql`LENGTH(${bound}.edges)` : aql`1`})`;
    if (isWalk(element)) return aql`${bound}.measures[${position(this.measuresOf(element).indexOf(reference))}]`;
    return aql`(${bound} == null ? null : ${measured(reference, aql`[${seen(bound, reference)}]`)})`;
  }

  /** What must be worked out while a walk's edges are at hand. */
  measuresOf(edge: PatternEdge): Reference[] {
    return this.#references.filter(({ element, along }) => element === edge && along !== undefined && along !== "HOPS");
  }

  /** Whether more is wanted of it than that it is within its bounds. */
  reads(count: Count): boolean {
    return this.#references.some(({ element }) => element === count);
  }

  /** An element's value for carrying out of a subquery: only the attributes that are read after its own conditions. */
  carried(element: Element): Aql {
    if (element.kind === "edge" && isWalk(element)) return variableOf(element);
    const read = this.#references.flatMap((each) => (each.element === element ? each.path.slice(0, 1) : []));
    const names = new Set([...(element.kind === "edge" ? ["_id", "_from", "_to"] : ["_id"]), ...read]);
    return aql`KEEP(${variableOf(element)}, ${option([...names])})`;
  }
}
