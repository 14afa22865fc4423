import { conditionsOf } from "../pattern/filter.js";
import { type Element, isWalk, type Pattern, type Reference, referencesOf } from "../pattern/pattern.js";
import type { Plan } from "../planner/plan.js";
import { type Aql, aql, option, variable } from "./aql.js";
import { seen } from "./attributes.js";

/** Holds a document; for a walk, a `WalkRow`. */
export function variableOf(element: Element): Aql {
  return variable(element.kind === "node" ? "n" : isWalk(element) ? "walk" : "e", element.index);
}

export function valueOf(reference: Reference): Aql {
  return seen(variableOf(reference.element), reference);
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

  /** An element's value for carrying out of a subquery: only the attributes that are read after its own conditions. */
  carried(element: Element): Aql {
    if (element.kind === "edge" && isWalk(element)) return variableOf(element);
    const read = this.#references.flatMap((each) => (each.element === element ? each.path.slice(0, 1) : []));
    const names = new Set([...(element.kind === "edge" ? ["_id", "_from", "_to"] : ["_id"]), ...read]);
    return aql`KEEP(${variableOf(element)}, ${option([...names])})`;
  }
}
