import { type Aql, aql, list } from "../aql/aql.js";
import {
  bindingBlocks,
  type Count,
  countsOf,
  type Element,
  elementsOf,
  isWalk,
  type Pattern,
  type Reference,
  type Route,
} from "../language/pattern.js";
import { variableOf } from "./scope.js";
import type { WalkRow } from "./walks.js";

/** One match. Its entries are null for an optional part that did not match. */
export type MatchRow = readonly [
  /** What tells it from other matches, an entry per element: an id, or a walk's edge ids. */
  ids: readonly (string | readonly string[] | null)[],
  /** What else is shown of it: a walk, the `_from` of a hop that could go either way, or a count. */
  details?: readonly (WalkRow | string | number | null)[],
  /** Its values for `orderBy`. */
  values?: readonly unknown[],
  /** The values of the attributes that were brought, one after the other. */
  brought?: readonly unknown[],
];

/** Top-level attributes of one node or single edge. */
export interface Brought {
  readonly element: Element;
  readonly attributes: readonly Reference[];
}

/** Where a pattern's elements stand in its rows. */
export class RowLayout {
  readonly identified: readonly Element[];
  readonly detailed: readonly (Element | Count)[];
  readonly routes: readonly Route[];

  constructor(
    readonly pattern: Pattern,
    withCounts = false,
  ) {
    const elements = bindingBlocks(pattern).flatMap(elementsOf);
    this.routes = bindingBlocks(pattern).flatMap(({ routes }) => routes);
    // Of equally short walks the server may pick another each time, so only the ends identify one.
    this.identified = elements.filter((element) => element.kind === "node" || !element.shortest || element.ties);
    const open = elements.filter((each) => each.kind === "edge" && (isWalk(each) || each.direction === "ANY"));
    this.detailed = [...open, ...(withCounts ? countsOf(pattern) : [])];
  }

  /** What the rows read after the steps. */
  get references(): Reference[] {
    return this.detailed.flatMap((element) => (element.kind === "count" ? [{ element, path: [] }] : []));
  }

  get ids(): Aql {
    return tuple(this.identified, aql`._id`, aql`.edges`);
  }

  get details(): Aql {
    return tuple(this.detailed, aql`._from`, aql``);
  }
}

function tuple(elements: readonly (Element | Count)[], ofDocument: Aql, ofWalk: Aql): Aql {
  const entries = elements.map((each) =>
    each.kind === "count"
      ? variableOf(each)
      : aql`${variableOf(each)}${each.kind === "edge" && isWalk(each) ? ofWalk : ofDocument}`,
  );
  return aql`[${list(entries)}]`;
}
