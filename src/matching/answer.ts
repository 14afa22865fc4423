import { setImmediate as nextTurn } from "node:timers/promises";
import type { CompiledQuery } from "../compiler/aql.js";
import { firstIdsQuery } from "../compiler/lookup-queries.js";
import { anyMatchesQuery, countQuery, type MatchRow } from "../compiler/match-queries.js";
import { planPattern } from "../compiler/plan.js";
import type { QueryStats } from "../database/run-query.js";
import { quote } from "../errors/did-you-mean.js";
import { hasIdAmong } from "../pattern/filter.js";
import type { Pattern, Search } from "../pattern/pattern.js";
import type { Warning } from "../pattern/reading.js";
import { sourcesOf } from "../pattern/routes.js";
import { Match } from "./match.js";
import type { Session } from "./session.js";

export type { QueryStats };

export interface Page {
  readonly matches: readonly Match[];
  readonly hasNextPage: boolean;
}

/** The answer to one search. Each part of it is worked out when it is first asked for, and only then. */
export class Answer {
  readonly #warnings: Warning[];
  readonly #stats: QueryStats[] = [];
  readonly #work: Promise<unknown>[] = [];

  constructor(
    readonly session: Session,
    readonly search: Search,
    warnings: readonly Warning[],
  ) {
    this.#warnings = [...warnings];
  }

  readonly page = this.#once(async (): Promise<Page> => {
    const { first, wantsAll } = this.search;
    const pattern = await this.#pattern();
    const rows = await this.#run<MatchRow>(anyMatchesQuery(planPattern(pattern), first + 1));
    const hasNextPage = rows.length > first;
    if (hasNextPage && wantsAll) {
      const message = `There are more matches than the ${first} that a page may hold.`;
      this.#warnings.push({ code: "PAGE_CUT", message, path: "maxPaths" });
    }
    return { matches: rows.slice(0, first).map((row) => new Match(pattern, row)), hasNextPage };
  });

  readonly totalCount = this.#once(async (): Promise<number> => {
    const [total = 0] = await this.#run<number>(countQuery(planPattern(await this.#pattern())));
    return total;
  });

  async warnings(): Promise<readonly Warning[]> {
    await this.#pattern();
    await this.#settled();
    return this.#warnings;
  }

  async stats(): Promise<QueryStats> {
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

  /** The pattern, with its source nodes held to `maxStartNodes`. */
  readonly #pattern = this.#once(async (): Promise<Pattern> => {
    const { pattern, maxStartNodes } = this.search;
    if (maxStartNodes === undefined) return pattern;
    const sources = sourcesOf(pattern.nodes, pattern.edges);
    const limited = new Map(pattern.nodes.map((node) => [node, node]));
    for (const node of sources.length > 0 ? sources : pattern.nodes.slice(0, 1)) {
      const ids = await this.#run<string>(firstIdsQuery(node, maxStartNodes + 1));
      limited.set(node, { ...node, filter: hasIdAmong(ids.slice(0, maxStartNodes), node.at) });
      if (ids.length <= maxStartNodes) continue;
      const message = `Only the first ${maxStartNodes} vertices that fit the node ${quote(node.id)} were used.`;
      this.#warnings.push({ code: "START_NODES_CUT", message, path: "maxStartNodes" });
    }
    const edges = pattern.edges.map((edge) => ({
      ...edge,
      source: limited.get(edge.source) ?? edge.source,
      target: limited.get(edge.target) ?? edge.target,
    }));
    return { ...pattern, nodes: [...limited.values()], edges };
  });

  async #run<Row>(query: CompiledQuery): Promise<Row[]> {
    const { rows, stats } = await this.session.run<Row>(query);
    this.#stats.push(stats);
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
