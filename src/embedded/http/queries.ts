import { EngineError, notImplemented } from "../errors.js";
import { execute, fill, prepare } from "../execution/execute.js";
import { Run, type RunOptions } from "../execution/run.js";
import { Shuffler } from "../execution/shuffle.js";
import type { EngineOptions } from "../options.js";
import type { Plan } from "../plan/plan.js";
import { nextTick } from "../storage/document.js";
import type { Transaction } from "../storage/transaction.js";
import { isObject, type ValueObject } from "../values/value.js";
import { type Cursors, finished, type RowSource } from "./cursors.js";
import { describeMeters, describePlan } from "./describe-plan.js";
import type { Answer, Question, ResultsCache } from "./results-cache.js";
import { amount, type ApiRequest, objectBody, type Reply, type Routes, success } from "./route.js";
import type { Transactions } from "./transactions.js";

interface RunningQuery {
  run: Run;
  query: string;
  bindVars: ValueObject;
  started: string;
  stream: boolean;
}

const MISSING_OPTIONS = ["fullCount", "allowRetry", "usePlanCache"];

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

function optionsOf({ options }: ValueObject): ValueObject {
  return isObject(options) ? options : {};
}

function questionOf(body: ValueObject): Question {
  const { query } = body;
  const bindVars = body.bindVars ?? {};
  if (typeof query !== "string" || query === "") throw new EngineError("emptyQuery", "query is empty");
  if (!isObject(bindVars)) throw new EngineError("bindStructure", "invalid structure of bind parameters");
  return { query, bindVars };
}

function extraOf(run: Run, plan: Plan): object {
  const { warnings, scannedFull, scannedIndex, filtered, peakMemoryUsage, seconds, profiler, options } = run;
  const stats = { ...IDLE_STATS, scannedFull, scannedIndex, filtered, peakMemoryUsage, executionTime: seconds };
  if (options.profile < 1) return { warnings, stats };
  if (options.profile < 2) return { warnings, stats, profile: profiler.phases };
  return {
    warnings,
    stats: { ...stats, nodes: describeMeters(plan, profiler) },
    plan: describePlan(plan, run.revisionsRead.keys()),
    profile: profiler.phases,
  };
}

/** Starts and explains queries, lists those that are running, and kills them. */
export class Queries {
  private readonly running = new Map<string, RunningQuery>();
  private readonly shuffler?: Shuffler;

  readonly routes: Routes = {
    "POST cursor": (request) => this.transactions.within(request, (transaction) => this.start(request, transaction)),
    "POST explain": (request) => this.explain(request),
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
    private readonly cache: ResultsCache,
    private readonly transactions: Transactions,
  ) {
    if (engine.shuffleSeed !== undefined) this.shuffler = new Shuffler(engine.shuffleSeed);
  }

  close(): void {
    for (const { run } of this.running.values()) run.killed = true;
  }

  /** `optimizer.rules` and `maxNumberOfPlans` change nothing: there is one plan, and a server ignores rules that it lacks. */
  private runOptions(body: ValueObject): RunOptions {
    const options = optionsOf(body);
    for (const name of MISSING_OPTIONS) if (options[name]) throw notImplemented(`the query option ${name}`);
    return {
      memoryLimit: amount(body.memoryLimit ?? options.memoryLimit, 0),
      maxRuntime: amount(options.maxRuntime, 0),
      failOnWarning: options.failOnWarning === true,
      maxWarningCount: amount(options.maxWarningCount, 10),
      profile: options.profile === true ? 1 : amount(options.profile, 0),
      requireWith: this.engine.requireWith === true || this.engine.sharded === true,
      sharded: this.engine.sharded === true,
      // A seed of its own keeps a query's order independent of how it takes turns with others.
      shuffler: this.shuffler && new Shuffler(this.shuffler.below(2 ** 31)),
    };
  }

  private explain(request: ApiRequest): Reply {
    const body = objectBody(request);
    const { query, bindVars } = questionOf(body);
    const run = new Run(request.database, this.runOptions(body));
    try {
      const plan = describePlan(prepare(query, bindVars, run).plan, run.revisionsRead.keys());
      const { warnings, peakMemoryUsage, seconds: executionTime } = run;
      return success(200, {
        ...(optionsOf(body).allPlans === true ? { plans: [plan] } : { plan, cacheable: !run.hasWarned }),
        warnings,
        stats: { rulesExecuted: 0, rulesSkipped: 0, plansCreated: 1, rules: {}, peakMemoryUsage, executionTime },
      });
    } finally {
      run.close();
    }
  }

  private async start(request: ApiRequest, transaction?: Transaction): Promise<Reply> {
    const { database } = request;
    const body = objectBody(request);
    const question = questionOf(body);
    const batchSize = Math.trunc(amount(body.batchSize, 1000));
    if (batchSize === 0) throw new EngineError("badParameter", "expecting non-zero value for <batchSize>");

    const options = this.runOptions(body);
    const cursor = { database, batchSize, ttlSeconds: amount(body.ttl, 0) || 30 };
    if (optionsOf(body).stream === true) {
      if (transaction) throw notImplemented("a streaming cursor in a transaction");
      return this.cursors.firstBatch({ ...cursor, source: this.stream(question, new Run(database, options)) });
    }
    // A profile is always of the run that was asked for, and a transaction has data of its own.
    const usesCache = (): boolean =>
      options.profile < 1 && !transaction && this.cache.admits(optionsOf(body).cache ?? body.cache);
    const hit = usesCache() ? this.cache.find(database, question) : undefined;
    const { rows, extra } = hit ?? (await this.answer(question, new Run(database, options, transaction), usesCache));
    const fields = { ...(body.count === true && { count: rows.length }), cached: hit !== undefined, extra };
    return this.cursors.firstBatch({ ...cursor, source: finished(rows, fields) });
  }

  /** A streamed query keeps its snapshot until its cursor is gone. It has no count, and its `extra` comes last. */
  private stream(question: Question, run: Run): RowSource {
    const id = nextTick();
    let prepared: ReturnType<typeof prepare> | undefined;
    this.running.set(id, { run, ...question, started: new Date().toISOString(), stream: true });
    return {
      take: async (count) => {
        if (!prepared) (prepared = prepare(question.query, question.bindVars, run)).pipeline.restart();
        const { plan, pipeline } = prepared;
        await fill(pipeline, run, count + 1);
        const hasMore = pipeline.rows.length > count;
        return {
          rows: pipeline.take(count),
          hasMore,
          fields: { cached: false, ...(!hasMore && { extra: extraOf(run, plan) }) },
        };
      },
      close: () => {
        run.killed = true;
        if (this.running.delete(id)) run.close();
      },
    };
  }

  /** `usesCache` is asked at the end, as the mode may change meanwhile. */
  private async answer(question: Question, run: Run, usesCache: () => boolean): Promise<Answer> {
    const id = nextTick();
    const started = new Date().toISOString();
    this.running.set(id, { run, ...question, started, stream: false });
    try {
      const { plan, pipeline } = prepare(question.query, question.bindVars, run);
      const answer = { rows: await execute(pipeline, run), extra: extraOf(run, plan) };
      if (usesCache()) this.cache.store(question, answer, run, started);
      return answer;
    } finally {
      this.running.delete(id);
      run.close();
    }
  }
}
