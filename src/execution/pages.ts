import type { CompiledQuery } from "../aql/aql.js";
import { chunksOf, SCANS_PER_QUERY } from "../compiler/aql-forms.js";
import {
  type AnchorWindow,
  anyMatchesQuery,
  orderedQuery,
  type RowSource,
  windowQuery,
  type WindowResult,
} from "../compiler/match-queries.js";
import { type MatchRow, RowLayout } from "../compiler/rows.js";
import { type Cursor, misfittingCursor } from "../language/cursor.js";
import { type Element, elementsOf, type Pattern, segmentsOf } from "../language/pattern.js";
import type { Search } from "../language/read-search.js";
import { canScan } from "../planner/partial-plan.js";
import { anchorOf, type Estimate, type Plan } from "../planner/plan.js";
import type { Run } from "./loading.js";
import { Match } from "./match.js";
import { broughtBy, type SelectedAttributes } from "./projection.js";
import type { Session } from "./session.js";

export interface Page {
  readonly matches: readonly Match[];
  readonly hasNextPage: boolean;
  /** Where it ends. Only of use if a cursor was wanted. */
  readonly end?: Cursor;
}

const GROWTH = 4;
/** Up to so many candidates, several collections are read in one query. More are read a share at a time. */
const CANDIDATES_AT_ONCE = 1000;
const MOST_SHARES = 8;

/** What a request will ask of a page, where that has a price. */
export interface PageSelection {
  /** Without it, the page comes in any order, and costs no sorting. */
  readonly cursor: boolean;
  /** Without them, counting stops at `atLeast`. */
  readonly counts: boolean;
  readonly shown: readonly SelectedAttributes[];
}

export async function fetchPage(search: Search, selection: PageSelection, session: Session, run: Run): Promise<Page> {
  const { first, orderBy } = search;
  const segments = segmentsOf(search.pattern);
  const matches: Match[] = [];
  let end = search.after;
  if (end && end.segment >= segments.length) throw misfittingCursor();

  for (let segment = end?.segment ?? 0; segment < segments.length && matches.length <= first; segment++) {
    const layout = new RowLayout(segments[segment] as Pattern, selection.counts);
    const after = segment === search.after?.segment ? search.after : undefined;
    const plan = await session.plan(layout.pattern, {
      maxRuntime: search.options.maxRuntime,
      anchor: after && orderBy.length === 0 ? anchorIn(after, layout) : undefined,
    });
    const source = { plan, layout, brought: broughtBy(plan, selection.shown, session.view) };
    // One more than the page holds tells whether another follows.
    const size = first + 1 - matches.length;
    const rows = await (orderBy.length > 0
      ? run<MatchRow>(orderedQuery(source, size, orderBy, after))
      : selection.cursor || search.after
        ? rowsByAnchor(source, size, run, after)
        : anyRows(source, size, run));
    session.documents.prime(layout, source.brought, rows);

    const last = rows.slice(0, size - 1).at(-1);
    if (last) end = { segment, anchor: layout.identified.indexOf(anchorOf(plan)), ids: last[0], values: last[2] ?? [] };
    for (const row of rows) matches.push(new Match(layout, row));
  }
  return { matches: matches.slice(0, first), hasNextPage: matches.length > first, end };
}

/** What `fetchPage` sends first for a page that wants nothing but ids. */
export function firstQueryOf({ first, orderBy }: Search, plan: Plan): CompiledQuery {
  const source = { plan, layout: new RowLayout(plan.pattern) };
  if (orderBy.length > 0) return orderedQuery(source, first + 1, orderBy);
  return anyMatchesQuery(source, first + 1, startingShares(plan)[0] as string[]);
}

function anchorIn({ anchor, ids }: Cursor, { identified, pattern }: RowLayout): Element {
  const element = identified[anchor];
  if (element && elementsOf(pattern).includes(element) && canScan(element) && typeof ids[anchor] === "string")
    return element;
  throw misfittingCursor();
}

/** The anchor's collections, in the groups that one query each starts from. */
function startingShares(plan: Plan): string[][] {
  const { collections } = anchorOf(plan);
  const isFew = (plan.steps[0]?.estimate.rows ?? 0) <= CANDIDATES_AT_ONCE;
  return chunksOf(collections, Math.min(Math.ceil(collections.length / (isFew ? 1 : MOST_SHARES)), SCANS_PER_QUERY));
}

async function anyRows(source: RowSource, size: number, run: Run): Promise<MatchRow[]> {
  const { plan } = source;
  const mayRepeat = plan.pattern.edges.some(({ direction }) => direction === "ANY");
  const found: MatchRow[] = [];
  for (const collections of startingShares(plan)) {
    const wanted = size - found.length;
    for (let asked = wanted; asked > 0; asked *= GROWTH) {
      const rows = await run<MatchRow>(anyMatchesQuery(source, asked, collections));
      const distinct = mayRepeat ? [...new Map(rows.map((row) => [JSON.stringify(row[0]), row])).values()] : rows;
      if (distinct.length < wanted && rows.length === asked) continue;
      for (const row of distinct.slice(0, wanted)) found.push(row);
      break;
    }
  }
  return found;
}

/** Expands only a window of the anchor's documents at a time, and widens it until the page is full. */
async function rowsByAnchor(source: RowSource, size: number, run: Run, after?: Cursor): Promise<MatchRow[]> {
  let window: AnchorWindow = {
    size: firstWindowSize(source.plan, size),
    from: after && { id: after.ids[after.anchor] as string, inclusive: true },
  };
  const found: MatchRow[] = [];
  for (;;) {
    const [{ rows, last }] = (await run(windowQuery(source, size - found.length, window, after))) as [WindowResult];
    for (const row of rows) found.push(row);
    if (last === null || found.length === size) return found;
    window = { size: window.size * GROWTH, from: { id: last, inclusive: false } };
  }
}

/** Enough anchors to fill the page, but no more than cost about as much to expand as a wider window would to find. */
function firstWindowSize({ steps }: Plan, size: number): number {
  const [scan, ...rest] = steps.map(({ estimate }) => estimate) as [Estimate, ...Estimate[]];
  const filling = (size * scan.rows) / Math.max((rest.at(-1) ?? scan).rows, Number.EPSILON);
  const readsPerAnchor = rest.reduce((sum, { reads }) => sum + reads, 0) / Math.max(1, scan.rows);
  const affordable = Math.max(scan.reads, CANDIDATES_AT_ONCE) / Math.max(1, readsPerAnchor);
  return Math.ceil(Math.min(filling * GROWTH, affordable)) + 1;
}
