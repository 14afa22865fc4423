import { chunksOf, SCANS_PER_QUERY } from "../compiler/aql-forms.js";
import { type Cursor, misfittingCursor } from "../language/cursor.js";
import { Segment } from "../language/lower-search.js";
import type { Pattern } from "../language/pattern.js";
import type { Search } from "../language/read-search.js";
import { type MatchRow, type Projection, RowLayout } from "../language/row-layout.js";
import { walkKeyIn, type WalkOrder, walkOrderIn } from "../language/walk-order.js";
import type { AnchorWindow, Plan } from "../planner/plan.js";
import { canScan, type Estimate } from "../planner/steps.js";
import { type Element, elementsOf } from "../query/bindings.js";
import { Documents } from "./documents.js";
import type { Run } from "./loading.js";
import { Match } from "./match.js";
import { type Outlook, Pipeline } from "./pipeline.js";
import { projectionsOf, type SelectedAttributes } from "./projection.js";
import { walkOrderFor, WalkWindows } from "./walk-windows.js";

export interface Page {
  readonly matches: readonly Match[];
  readonly hasNextPage: boolean;
  /** Where it ends. Only of use if a cursor was wanted. */
  readonly end?: Cursor;
}

const GROWTH = 4;
/** Up to so many candidates, several collections are read in one query. More are read a batch at a time. */
const CANDIDATES_AT_ONCE = 1000;
const MOST_BATCHES = 8;

/** What a request selects of a page, where that has a price. */
export interface PageSelection {
  /** Without a cursor, the page comes in any order, and costs no sorting. */
  readonly cursor: boolean;
  /** Without the counts, counting stops at `atLeast`. */
  readonly counts: boolean;
  readonly attributes: readonly SelectedAttributes[];
}

/** What the queries for one segment's rows share. */
interface RowSource {
  readonly segment: Segment;
  readonly outlook: Outlook;
  readonly layout: RowLayout;
  readonly projections: readonly Projection[];
  readonly walkOrder?: WalkOrder;
}

const needsAllMatches = ({ orderBy, distinct }: Search): boolean => orderBy.length > 0 || distinct !== undefined;

/** Fetches a search's page, by the cheapest of three ways that its selection allows. */
export class Pager {
  constructor(
    private readonly search: Search,
    private readonly segments: readonly Segment[],
    private readonly pipeline: Pipeline,
    private readonly run: Run,
  ) {}

  async fetch(selection: PageSelection, documents: Documents): Promise<Page> {
    const { search, segments } = this;
    const { first } = search;
    const matches: Match[] = [];
    let end = search.after;
    if (end && end.segment >= segments.length) throw misfittingCursor();
    for (let place = end?.segment ?? 0; place < segments.length && matches.length <= first; place++) {
      const segment = segments[place] as Segment;
      const layout = new RowLayout(segment.pattern, selection.counts);
      const after = place === search.after?.segment ? search.after : undefined;
      const anchor = after && !needsAllMatches(search) ? anchorIn(after, layout, segment.pattern) : undefined;
      const outlook = await this.pipeline.outlook(segment.match, anchor);
      // Deduplication holds a row for each key, so such rows carry as little as they can.
      const projections = search.distinct ? [] : projectionsOf(segment.pattern, selection.attributes, outlook);
      const walkOrder = needsAllMatches(search)
        ? undefined
        : after
          ? walkOrderIn(after, layout, segment.pattern)
          : walkOrderFor(outlook, first + 1);
      const source = { segment, outlook, layout, projections, walkOrder };
      // One more than the page holds tells whether another follows.
      const size = first + 1 - matches.length;
      const rows = await (needsAllMatches(search)
        ? this.#sortedRows(source, size, after)
        : selection.cursor || search.after
          ? this.#rowsByAnchor(source, size, after)
          : this.#anyRows(source, size));
      documents.prime(layout, projections, rows);
      const last = rows.slice(0, size - 1).at(-1);
      if (last)
        end = {
          segment: place,
          anchor: layout.identified.indexOf(outlook.anchor),
          walk: walkOrder && layout.identified.indexOf(walkOrder.walk),
          ids: last[0],
          values: last[2] ?? [],
        };
      for (const row of rows) matches.push(new Match(layout, row));
    }
    return { matches: matches.slice(0, first), hasNextPage: matches.length > first, end };
  }

  async #sortedRows({ segment, layout, projections }: RowSource, size: number, after?: Cursor): Promise<MatchRow[]> {
    return this.run(await this.pipeline.prepare(segment.sortedRows(layout, projections, size, after)));
  }

  /** Stops as soon as it has enough. A match that takes a self-loop in either direction may come twice, and is dropped here. */
  async #anyRows({ segment, outlook, layout, projections }: RowSource, size: number): Promise<MatchRow[]> {
    const mayRepeat = segment.pattern.edges.some(({ direction }) => direction === "ANY");
    const found: MatchRow[] = [];
    for (const collections of startingBatches(outlook)) {
      const wanted = size - found.length;
      for (let asked = wanted; asked > 0; asked *= GROWTH) {
        const query = await this.pipeline.prepare(segment.anyRows(layout, projections, asked), {
          collections,
          allowsRepeats: true,
        });
        const rows = await this.run<MatchRow>(query);
        const distinct = mayRepeat ? [...new Map(rows.map((row) => [JSON.stringify(row[0]), row])).values()] : rows;
        if (distinct.length < wanted && rows.length === asked) continue;
        for (const row of distinct.slice(0, wanted)) found.push(row);
        break;
      }
    }
    return found;
  }

  /** Expands only a window of the anchor's documents at a time, and widens it until the page is full. */
  async #rowsByAnchor(source: RowSource, size: number, after?: Cursor): Promise<MatchRow[]> {
    const { segment, outlook, layout, projections, walkOrder } = source;
    // A cursor keeps its order even where new statistics no longer put the walk first.
    if (walkOrder && walkOrder.walk === outlook.firstWalk) return this.#rowsByWalk(source, walkOrder, size, after);
    const { anchor } = outlook;
    let window: AnchorWindow = {
      size: firstWindowSize(outlook, size),
      from: after && { id: after.ids[after.anchor] as string, inclusive: true },
    };
    const found: MatchRow[] = [];
    for (;;) {
      const query = segment.rowsByAnchor(walkOrder ?? anchor, layout, projections, size - found.length, after);
      const results = await this.run<{ rows: MatchRow[]; last: string | null }>(
        await this.pipeline.prepare(query, { anchor, window }),
      );
      const { rows, last } = results[0] as (typeof results)[number];
      for (const row of rows) found.push(row);
      if (last === null || found.length === size) return found;
      window = { size: window.size * GROWTH, from: { id: last, inclusive: false } };
    }
  }

  /** The same by windows of the anchor's walks, of which one document may have millions. */
  async #rowsByWalk(
    { segment, outlook, layout, projections }: RowSource,
    order: WalkOrder,
    size: number,
    after?: Cursor,
  ): Promise<MatchRow[]> {
    const windows = new WalkWindows(order, segment, outlook, this.pipeline, this.run);
    const found: MatchRow[] = [];
    for await (const window of windows.from(after && walkKeyIn(after, order), size)) {
      const query = segment.rowsByAnchor(order, layout, projections, size - found.length, after);
      const start = { anchor: order.anchor, walks: { walk: order.walk, window } };
      for (const row of await this.run<MatchRow>(await this.pipeline.prepare(query, start))) found.push(row);
      if (found.length === size) break;
    }
    return found;
  }
}

/** The plan of the first query for a page that selects no cursor and no attributes. */
export async function firstPlanOf(
  search: Search,
  segment: Segment,
  pipeline: Pipeline,
  withCounts: boolean,
): Promise<Plan> {
  const layout = new RowLayout(segment.pattern, withCounts);
  if (needsAllMatches(search)) return pipeline.plan(segment.sortedRows(layout, [], search.first + 1));
  const [collections] = startingBatches(await pipeline.outlook(segment.match));
  return pipeline.plan(segment.anyRows(layout, [], search.first + 1), { collections, allowsRepeats: true });
}

function anchorIn({ anchor, ids }: Cursor, { identified }: RowLayout, pattern: Pattern): Element {
  const element = identified[anchor];
  if (element && elementsOf(pattern).includes(element) && canScan(element) && typeof ids[anchor] === "string")
    return element;
  throw misfittingCursor();
}

/** The anchor's collections, in the batches that one query each starts from. */
function startingBatches({ anchor: { collections }, estimates }: Outlook): string[][] {
  const isFew = (estimates[0]?.rows ?? 0) <= CANDIDATES_AT_ONCE;
  return chunksOf(collections, Math.min(Math.ceil(collections.length / (isFew ? 1 : MOST_BATCHES)), SCANS_PER_QUERY));
}

/** Enough anchors to fill the page, but no more than cost about as much to expand as a wider window would to find. */
function firstWindowSize({ estimates }: Outlook, size: number): number {
  const [scan, ...rest] = estimates as [Estimate, ...Estimate[]];
  const filling = (size * scan.rows) / Math.max((rest.at(-1) ?? scan).rows, Number.EPSILON);
  const readsPerAnchor = rest.reduce((sum, { reads }) => sum + reads, 0) / Math.max(1, scan.rows);
  const affordable = Math.max(scan.reads, CANDIDATES_AT_ONCE) / Math.max(1, readsPerAnchor);
  return Math.ceil(Math.min(filling * GROWTH, affordable)) + 1;
}
