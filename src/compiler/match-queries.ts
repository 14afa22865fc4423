import { type Aql, aql, type CompiledQuery, lines, list, option, subquery, value, variable } from "../aql/aql.js";
import type { Cursor } from "../language/cursor.js";
import type { Reference } from "../language/pattern.js";
import type { Order } from "../language/read-search.js";
import { anchorOf, type Plan } from "../planner/plan.js";
import type { Brought, MatchRow, RowLayout } from "./rows.js";
import { firstById, loopsOver, scan } from "./scans.js";
import { Scope, variableOf } from "./scope.js";
import { compileSteps } from "./steps.js";

/** How matches are found, and what is returned of each. */
export interface RowSource {
  readonly plan: Plan;
  readonly layout: RowLayout;
  readonly brought?: readonly Brought[];
}

function scopeOf({ plan, layout, brought = [] }: RowSource, more: readonly Reference[] = []): Scope {
  return new Scope(plan, [...layout.references, ...brought.flatMap(({ attributes }) => attributes), ...more]);
}

/** Returns a `MatchRow` that begins with these entries. */
function returnRow({ brought = [] }: RowSource, scope: Scope, ...entries: readonly Aql[]): Aql {
  if (brought.length === 0) return aql`RETURN [${list(entries)}]`;
  const [ids, details = aql`[]`, values = aql`[]`] = entries as [Aql, Aql?, Aql?];
  const attributes = brought.flatMap((each) => each.attributes.map((attribute) => scope.valueOf(attribute)));
  return aql`RETURN [${ids}, ${details}, ${values}, [${list(attributes)}]]`;
}

/**
 * Any `size` rows that start in these of the anchor's collections. It stops as soon as it has them.
 * A match whose walk takes a self-loop in either direction may come more than once.
 */
export function anyMatchesQuery(source: RowSource, size: number, collections: readonly string[]): CompiledQuery {
  const { plan, layout } = source;
  const [scope, anchor] = [scopeOf(source), anchorOf(plan)];
  return lines(
    compileSteps(plan.steps, scope, { start: scan(anchor, loopsOver(anchor, collections), scope), mayRepeat: true }),
    aql`LIMIT ${option(size)}`,
    returnRow(source, scope, layout.ids, ...(layout.detailed.length > 0 ? [layout.details] : [])),
  ).print();
}

/** A stretch of the anchor's documents, in the order of their ids. */
export interface AnchorWindow {
  readonly size: number;
  readonly from?: { readonly id: string; readonly inclusive: boolean };
}

export interface WindowResult {
  readonly rows: readonly MatchRow[];
  /** The window's last anchor, unless the anchors ran out before it was full. */
  readonly last: string | null;
}

/** One `WindowResult`: the first `size` matches after `after`, by anchor and then by all ids, of a window's anchors. */
export function windowQuery(source: RowSource, size: number, window: AnchorWindow, after?: Cursor): CompiledQuery {
  const { plan, layout } = source;
  const [scope, anchor] = [scopeOf(source), anchorOf(plan)];
  const document = variableOf(anchor);
  const { from } = window;
  const isInWindow = from && aql`id ${from.inclusive ? aql`>=` : aql`>`} ${value(from.id)}`;
  const rows = subquery(
    compileSteps(plan.steps, scope, { start: aql`FOR ${document} IN anchors` }),
    aql`LET place = [${document}._id, ${layout.ids}]`,
    after && aql`FILTER place > ${value([after.ids[after.anchor], after.ids])}`,
    aql`LET details = ${layout.details}`,
    aql`SORT place LIMIT ${option(size)}`,
    returnRow(source, scope, aql`place[1]`, aql`details`),
  );
  return lines(
    aql`LET anchors = ${firstById(loopsOver(anchor), document, scope.carried(anchor), window.size, isInWindow)}`,
    aql`LET rows = ${rows}`,
    aql`RETURN { rows, last: LENGTH(anchors) == ${option(window.size)} ? LAST(anchors)._id : null }`,
  ).print();
}

/** The first `size` matches after `after`, by `orderBy` and then by all ids. It has to find every match. */
export function orderedQuery(
  source: RowSource,
  size: number,
  orderBy: readonly Order[],
  after?: Cursor,
): CompiledQuery {
  const { plan, layout } = source;
  const scope = scopeOf(
    source,
    orderBy.map(({ by }) => by),
  );
  // In a list, a value is compared by the collation and never by an index.
  const keys = orderBy.map(({ by, descending }, i) => ({
    key: variable("sort", i),
    definition: aql`[${scope.valueOf(by)}]`,
    descending,
    last: value([after?.values[i] ?? null]),
  }));
  // `==` is not the collation's equality, so a tie is what is neither before nor after.
  const isLater = keys.reduceRight(
    (onTie, { key, descending, last }) =>
      aql`${key} > ${last} ? ${descending ? aql`false` : aql`true`} : (${key} < ${last} ? ${descending ? aql`true` : aql`false`} : (${onTie}))`,
    aql`ids > ${value(after?.ids)}`,
  );
  return lines(
    compileSteps(plan.steps, scope),
    ...keys.map(({ key, definition }) => aql`LET ${key} = ${definition}`),
    aql`LET ids = ${layout.ids}`,
    after && aql`FILTER ${isLater}`,
    aql`LET details = ${layout.details}`,
    aql`SORT ${list(keys.map(({ key, descending }) => (descending ? aql`${key} DESC` : key)))}, ids LIMIT ${option(size)}`,
    returnRow(source, scope, aql`ids`, aql`details`, aql`[${list(keys.map(({ key }) => aql`${key}[0]`))}]`),
  ).print();
}
