import { setImmediate as nextTurn } from "node:timers/promises";
import type { CompiledQuery } from "../aql/aql.js";
import { hasMoreThanQuery } from "../compiler/lookup-queries.js";
import { countQueries, type GroupRow, groupsQuery } from "../compiler/summary-queries.js";
import { asFailedWarning } from "../database/database-error.js";
import type { QueryStats } from "../database/run-query.js";
import { quote } from "../errors/did-you-mean.js";
import { writeCursor } from "../language/cursor.js";
import { shapeOf } from "../language/describe.js";
import type { GroupingInput } from "../language/input.js";
import { segmentsOf } from "../language/pattern.js";
import { readGrouping } from "../language/read-grouping.js";
import type { Search } from "../language/read-search.js";
import { requireExplain } from "../language/rights.js";
import type { Warning } from "../language/validation-context.js";
import { enforceUncut } from "../limits/limits.js";
import type { Purpose } from "./observer.js";
import { fetchPage, type Page, type PageSelection } from "./pages.js";
import type { QueryContext, Session } from "./session.js";

export type { GroupRow, QueryStats };

/** The answer to one search. Each part of it is worked out when it is first asked for, and only then. */
export class Answer {
  readonly #warnings: Warning[];
  readonly #stats: QueryStats[] = [];
  readonly #work: Promise<unknown>[] = [];

  constructor(
    readonly session: Session,
    readonly search: Search,
    warnings: readonly Warning[],
    private readonly selection: PageSelection,
  ) {
    this.#warnings = [...warnings];
  }

  readonly page = this.#once(async (): Promise<Page> => {
    const { search } = this;
    const page = await fetchPage(search, this.selection, this.session, (query) => this.#run("page", query));
    if (page.hasNextPage && search.wantsAll) {
      const message = `There are more matches than the ${search.first} that a page may hold. Follow endCursor.`;
      this.#warnings.push({ code: "PAGE_CUT", message, path: "maxPaths" });
    }
    return page;
  });

  async endCursor(): Promise<string | undefined> {
    const { end } = await this.page();
    return end && writeCursor(end, this.search.fingerprint());
  }

  readonly totalCount = this.#once(async (): Promise<number> => {
    const plans = await Promise.all(
      segmentsOf(this.search.pattern).map((segment) => this.session.plan(segment, this.search.options)),
    );
    const totals = await Promise.all(countQueries(plans).map((query) => this.#run<number>("count", query)));
    return totals.flat().reduce((sum, total) => sum + total, 0);
  });

  groups(input: GroupingInput): Promise<GroupRow[]> {
    return this.#once(async () => {
      const { pattern } = this.search;
      const validation = this.session.validation();
      const grouping = readGrouping(input, pattern, validation);
      this.#warnings.push(...validation.warnings);
      const plan = await this.session.plan(pattern, this.search.options);
      const groups = await this.#run<GroupRow>("groups", groupsQuery(plan, grouping));
      enforceUncut(validation.limits, groups.length);
      return groups;
    })();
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
      const { rows } = await this.session.run<boolean>(
        hasMoreThanQuery(node, node.limit),
        this.#queryContext("start-nodes"),
      );
      const message = `Only the first ${node.limit} vertices that fit the node ${quote(node.id)} were used.`;
      if (rows[0]) warnings.push({ code: "START_NODES_CUT", message, path: "maxStartNodes" });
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
    for (const warning of this.session.view.rights.explain ? warnings : []) {
      const message = `The database warned: ${warning.message} (${warning.code})`;
      if (!this.#warnings.some((known) => known.message === message))
        this.#warnings.push({ code: "DATABASE_WARNING", message });
    }
    return rows;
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
