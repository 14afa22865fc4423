import { EngineError, notImplemented } from "../errors.js";
import { execute } from "../execution/execute.js";
import { Run, type RunOptions } from "../execution/run.js";
import { Shuffler } from "../execution/shuffle.js";
import type { EngineOptions } from "../options.js";
import { nextTick } from "../storage/document.js";
import { isObject, type Value, type ValueObject } from "../values/value.js";
import type { Cursors } from "./cursors.js";
import { objectBody, success, type ApiRequest, type Reply, type Routes } from "./route.js";

interface RunningQuery {
  run: Run;
  query: string;
  bindVars: ValueObject;
  started: string;
}

const MISSING_OPTIONS = ["stream", "fullCount", "allowRetry", "profile", "usePlanCache", "optimizer"];

/** Statistics of work that the engine never does. */
const IDLE_STATS = {
  writesExecuted: 0,
  writesIgnored: 0,
  documentLookups: 0,
  seeks: 0,
  searchParallelism: 1,
  cursorsCreated: 0,
  cursorsRearmed: 0,
  cacheHits: 0,
  cacheMisses: 0,
  httpRequests: 0,
  intermediateCommits: 0,
};

function amount(value: Value | undefined, fallback: number): number {
  return typeof value === "number" && value >= 0 ? value : fallback;
}

function extraOf({ warnings, scannedFull, scannedIndex, filtered, peakMemoryUsage, seconds }: Run): object {
  const stats = { ...IDLE_STATS, scannedFull, scannedIndex, filtered, peakMemoryUsage, executionTime: seconds };
  return { warnings, stats };
}

/** Starts queries, lists those that are running, and kills them. */
export class Queries {
  private readonly running = new Map<string, RunningQuery>();
  private readonly shuffler?: Shuffler;

  readonly routes: Routes = {
    "POST cursor": (request) => this.start(request),
    "GET query/current": ({ database }) => ({
      status: 200,
      body: [...this.running]
        .filter(([, { run }]) => run.database === database)
        .map(([id, { run, ...query }]) => ({
          id,
          database: database.name,
          user: "",
          ...query,
          runTime: run.seconds,
          peakMemoryUsage: run.peakMemoryUsage,
          state: run.killed ? "killed" : "executing",
          stream: false,
        })),
    }),
    "DELETE query/*": ({ database, params: [id] }) => {
      const run = this.running.get(id)?.run;
      if (run?.database !== database) throw new EngineError("queryNotFound", "query ID not found");
      run.killed = true;
      return success(200, {});
    },
  };

  constructor(
    private readonly engine: EngineOptions,
    private readonly cursors: Cursors,
  ) {
    if (engine.shuffleSeed !== undefined) this.shuffler = new Shuffler(engine.shuffleSeed);
  }

  close(): void {
    for (const { run } of this.running.values()) run.killed = true;
  }

  private runOptions(body: ValueObject): RunOptions {
    const options = isObject(body.options) ? body.options : {};
    for (const name of MISSING_OPTIONS) if (options[name]) throw notImplemented(`the query option ${name}`);
    return {
      memoryLimit: amount(body.memoryLimit ?? options.memoryLimit, 0),
      maxRuntime: amount(options.maxRuntime, 0),
      failOnWarning: options.failOnWarning === true,
      maxWarningCount: amount(options.maxWarningCount, 10),
      requireWith: this.engine.requireWith === true,
      // A seed of its own keeps a query's order independent of how it takes turns with others.
      shuffler: this.shuffler && new Shuffler(this.shuffler.below(2 ** 31)),
    };
  }

  private async start(request: ApiRequest): Promise<Reply> {
    const { database } = request;
    const body = objectBody(request);
    const { query } = body;
    const bindVars = body.bindVars ?? {};
    const batchSize = Math.trunc(amount(body.batchSize, 1000));
    if (typeof query !== "string" || query === "") throw new EngineError("emptyQuery", "query is empty");
    if (!isObject(bindVars)) throw new EngineError("bindStructure", "invalid structure of bind parameters");
    if (batchSize === 0) throw new EngineError("badParameter", "expecting non-zero value for <batchSize>");

    const id = nextTick();
    const run = new Run(database, this.runOptions(body));
    this.running.set(id, { run, query, bindVars, started: new Date().toISOString() });
    try {
      const rows = await execute(query, bindVars, run);
      const fields = { ...(body.count === true && { count: rows.length }), cached: false, extra: extraOf(run) };
      return this.cursors.firstBatch({ database, rows, batchSize, ttlSeconds: amount(body.ttl, 0) || 30, fields });
    } finally {
      this.running.delete(id);
      run.close();
    }
  }
}
