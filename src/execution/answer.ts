import { setImmediate as nextTurn } from "node:timers/promises";
import type { CompiledQuery } from "../aql/aql.js";
import { asFailedWarning } from "../database/database-error.js";
import type { QueryStats, ServerWarning } from "../database/run-query.js";
import { quote } from "../errors/did-you-mean.js";
import { writeCursor } from "../language/cursor.js";
import { shapeOf } from "../language/describe.js";
import type { GroupingInput } from "../language/input.js";
import { type GroupRow, lowerGrouping } from "../language/lower-grouping.js";
import { candidateCount, Segment } from "../language/lower-search.js";
import { type Grouping, readGrouping } from "../language/read-grouping.js";
import type { Search } from "../language/read-search.js";
import { requireExplain } from "../language/rights.js";
import type { Warning } from "../language/validation-context.js";
import { enforceUncut } from "../limits/limits.js";
import { withoutLimit } from "../query/expressions.js";
import type { Query } from "../query/query.js";
import { countQueries } from "./counting.js";
import { Group } from "./group.js";
import type { Purpose } from "./observer.js";
import { type Page, Pager, type PageSelection } from "./pages.js";
import { Pipeline } from "./pipeline.js";
import type { Continuation } from "./read-ahead.js";
import type { PreparedSearch } from "./search-cache.js";
import type { QueryContext, Session } from "./session.js";

export type { QueryStats };

/** The answer to one search. Each part of it is worked out when it is first asked for, and only then. */
export class Answer {
  readonly search: Search;
  readonly #warnings: Warning[];
  readonly #segments: readonly Segment[];
  readonly #pipeline: Pipeline;
  readonly #stats: QueryStats[] = [];
  readonly #work: Promise<unknown>[] = [];

  constructor(
    readonly session: Session,
    { search, warnings, segments, memo }: PreparedSearch,
    readonly selection: PageSelection,
  ) {
    this.search = search;
    this.#warnings = [...warnings];
    this.#segments = segments;
    this.#pipeline = session.pipeline(search.options.maxRuntime, memo);
  }

  readonly page = this.#once(async (): Promise<Page> => {
    const { search } = this;
    const pager = new Pager(
      search,
      this.#segments,
      this.#pipeline,
      (query) => this.#run("page", query),
      (rest) => this.#readAhead(rest),
    );
    const page = await pager.fetch(this.selection, this.session.documents);
    if (page.hasNextPage && search.wantsAll) {
      const message = `There are more matches than the ${search.first} that a page may hold. Follow endCursor.`;
      this.#warnings.push({ code: "PAGE_CUT", message, path: "maxPaths" });
    }
    return page;
  });

  get hasPreviousPage(): boolean {
    return this.search.after !== undefined;
  }

  /** The cursor of the match at this place of the page. */
  cursorAt(page: Page, place: number): string | undefined {
    const cursor = page.cursorAt(place);
    return cursor && writeCursor(cursor, this.search.fingerprint());
  }

  async startCursor(): Promise<string | undefined> {
    const page = await this.page();
    return page.matches.length > 0 ? this.cursorAt(page, 0) : undefined;
  }

  async endCursor(): Promise<string | undefined> {
    const page = await this.page();
    const end = page.cursorAt(page.matches.length - 1) ?? this.search.after;
    return end && writeCursor(end, this.search.fingerprint());
  }

  readonly totalCount = this.#once(async (): Promise<number> => {
    const queries = await countQueries(this.#segments, this.#pipeline);
    const totals = await Promise.all(queries.map((query) => this.#run<number>("count", query)));
    return totals.flat().reduce((sum, total) => sum + total, 0);
  });

  groups(input: GroupingInput): Promise<Group[]> {
    return this.#once(async () => {
      const { limits } = this.session;
      const { grouping, page } = this.#grouped(input);
      const streamed =
        grouping.after &&
        this.#readAhead<GroupRow>({
          after: JSON.stringify(grouping.after),
          positionOf: ([, , , order]) => JSON.stringify(order),
          query: () => this.#pipeline.prepare(withoutLimit(page)),
          size: grouping.size,
        });
      const rows = await (streamed ?? this.#run<GroupRow>("groups", await this.#pipeline.prepare(page)));
      enforceUncut(limits, rows.length);
      return rows.map((row) => new Group(row, grouping, limits));
    })();
  }

  groupCount(input: GroupingInput): Promise<number> {
    return this.#once(async () => {
      const [count = 0] = await this.#run<number>("groups", await this.#pipeline.prepare(this.#grouped(input).count));
      return count;
    })();
  }

  #grouped(input: GroupingInput): { grouping: Grouping; page: Query; count: Query } {
    const validation = this.session.validation();
    const grouping = readGrouping(input, this.search, validation);
    const isNew = ({ path, message }: Warning): boolean =>
      !this.#warnings.some((known) => known.path === path && known.message === message);
    this.#warnings.push(...validation.warnings.filter(isNew));
    return { grouping, ...lowerGrouping((this.#segments[0] as Segment).stages, grouping, validation.limits) };
  }

  async warnings(): Promise<readonly Warning[]> {
    const cuts = await this.#startNodesCut();
    await this.#settled();
    return [...this.#warnings, ...cuts];
  }

  async stats(): Promise<QueryStats> {
    requireExplain(this.session.view, "stats");
    await this.#settled();
    // With nothing else selected, the figures that a user means are those of the page.
    if (this.#stats.length === 0) await this.page();
    const sum = (figure: Exclude<keyof QueryStats, "cached">): number =>
      this.#stats.reduce((total, stats) => total + stats[figure], 0);
    return {
      executionTime: sum("executionTime"),
      scannedFull: sum("scannedFull"),
      scannedIndex: sum("scannedIndex"),
      filtered: sum("filtered"),
      peakMemoryUsage: sum("peakMemoryUsage"),
      cached: this.#stats.every((stats) => stats.cached),
    };
  }

  readonly #startNodesCut = this.#once(async (): Promise<Warning[]> => {
    const warnings: Warning[] = [];
    for (const node of this.search.pattern.nodes) {
      if (node.limit === undefined) continue;
      const query = await this.#pipeline.prepare(candidateCount(node, node.limit + 1));
      const [candidates = 0] = (await this.session.run<number>(query, this.#queryContext("start-nodes"))).rows;
      const message = `Only the first ${node.limit} vertices that fit the node ${quote(node.id)} were used.`;
      if (candidates > node.limit) warnings.push({ code: "START_NODES_CUT", message, path: "maxStartNodes" });
    }
    return warnings;
  });

  #queryContext(purpose: Purpose): QueryContext {
    return { purpose, shape: () => shapeOf(this.search.pattern), settings: this.search.options };
  }

  async #run<Row>(purpose: Purpose, query: CompiledQuery): Promise<Row[]> {
    const { rows, stats, warnings } = await this.session
      .run<Row>(query, this.#queryContext(purpose))
      .catch((error: unknown) => {
        throw this.search.options.failOnWarning ? asFailedWarning(error) : error;
      });
    this.#stats.push(stats);
    this.#note(warnings);
    return rows;
  }

  #readAhead<Row>(continuation: Continuation<Row>): Promise<Row[]> | undefined {
    return this.session.readAhead(continuation, this.search.options)?.then(({ rows, warnings }) => {
      this.#note(warnings);
      return rows;
    });
  }

  #note(warnings: readonly ServerWarning[]): void {
    for (const warning of this.session.view.rights.explain ? warnings : []) {
      const message = `The database warned: ${warning.message} (${warning.code})`;
      if (!this.#warnings.some((known) => known.message === message))
        this.#warnings.push({ code: "DATABASE_WARNING", message });
    }
  }

  #once<T>(compute: () => Promise<T>): () => Promise<T> {
    let result: Promise<T> | undefined;
    return () => {
      if (!result) this.#work.push((result = compute()));
      return result;
    };
  }

  /** Waits for whatever the other selected fields have asked for, or are about to. */
  async #settled(): Promise<void> {
    await nextTurn();
    await Promise.allSettled(this.#work);
  }
}
