import { getHeapStatistics } from "node:v8";
import { EngineError, type ErrorKind, errorNumber } from "../errors.js";
import type { Database } from "../storage/database.js";
import { Snapshot } from "../storage/snapshot.js";
import type { Transaction } from "../storage/transaction.js";
import type { View } from "../storage/view.js";
import type { Variable } from "../syntax/ast.js";
import { sizeOf, type Value } from "../values/value.js";
import { Profiler } from "./profiler.js";
import type { Shuffler } from "./shuffle.js";

export interface RunOptions {
  /** In bytes and in seconds. 0 means no limit. */
  memoryLimit: number;
  maxRuntime: number;
  failOnWarning: boolean;
  maxWarningCount: number;
  requireWith: boolean;
  sharded: boolean;
  /** 1 reports the phases, and 2 each operation too. */
  profile: number;
  shuffler?: Shuffler;
}

/** The scores of one loop over a View are kept only if the query reads them. */
export interface Scores {
  isRead: boolean;
  byDocument: WeakMap<object, number>;
}

const TURN_MILLISECONDS = 4;
const STEPS_PER_CLOCK_READING = 512;
/** One step may go through all that the query holds, so the clock is read more often as that grows. */
const BYTES_PER_CLOCK_READING = 2 ** 24;
/** Holds where a query sets no limit, so that it fails instead of the process. */
const MEMORY_CEILING = getHeapStatistics().heap_size_limit / 8;

/** The state of one running query: its snapshot, registers, statistics and budgets. */
export class Run {
  readonly registers: Value[] = [];
  readonly warnings: { code: number; message: string }[] = [];
  readonly shuffler?: Shuffler;
  readonly profiler: Profiler;
  /** The collections that it has read, and the graphs, as they were when it began. */
  readonly revisionsRead = new Map<string, string>();
  readonly graphsRevision: string;
  /** Also where `maxWarningCount` left the warning out. */
  hasWarned = false;
  /** Such an index changes some time after its collection, so the answer cannot be cached. */
  readsSearchIndex = false;
  readonly scores = new Map<Variable, Scores>();
  scannedFull = 0;
  scannedIndex = 0;
  filtered = 0;
  peakMemoryUsage = 0;
  killed = false;
  /** Set while a value is worked out that the query will work out again. */
  muted = false;
  private readonly startedAt = performance.now();
  private readonly snapshot: Snapshot;
  private readonly memoryLimit: number;
  private memory = 0;
  private steps = 0;
  private stepsPerReading = STEPS_PER_CLOCK_READING;
  private turnEnd = 0;
  private turnIsOver = false;

  constructor(
    readonly database: Database,
    readonly options: RunOptions,
    private readonly transaction?: Transaction,
  ) {
    this.shuffler = options.shuffler;
    this.profiler = new Profiler(options.profile >= 2);
    this.graphsRevision = database.graphsRevision;
    this.memoryLimit = Math.min(options.memoryLimit || Infinity, MEMORY_CEILING);
    this.snapshot = transaction?.snapshot ?? new Snapshot(database);
  }

  close(): void {
    if (!this.transaction) this.snapshot.close();
  }

  /** A collection as it was when the query began, or as its transaction has it. */
  view(name: string): View {
    const view = this.snapshot.view(name);
    this.revisionsRead.set(name, view.revision);
    return view;
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  beginTurn(): void {
    this.turnEnd = performance.now() + TURN_MILLISECONDS;
    this.readClock();
    this.turnIsOver = false;
  }

  /** Counts work that cannot pause, such as an expression's. It can still run out of time. */
  spend(steps: number): void {
    if ((this.steps += steps) >= this.stepsPerReading) this.readClock();
  }

  /** Counts one step, and tells whether to let others have a turn first. */
  shouldPause(): boolean {
    this.spend(1);
    return this.turnIsOver;
  }

  warn(kind: ErrorKind, message: string): null {
    if (this.muted) return null;
    this.hasWarned = true;
    if (this.options.failOnWarning) throw new EngineError(kind, message);
    if (this.warnings.length < this.options.maxWarningCount) this.warnings.push({ code: errorNumber(kind), message });
    return null;
  }

  sizeOf(value: Value): number {
    const size = sizeOf(value, this.memoryLimit);
    this.spend(size >>> 8);
    return size;
  }

  /** Checks that a passing value of this size fits beside what is held. */
  fit(bytes: number): void {
    const total = this.memory + bytes;
    if (total <= this.peakMemoryUsage) return;
    if (total > this.memoryLimit) throw new EngineError("resourceLimit", "query would use more memory than allowed");
    this.peakMemoryUsage = total;
    this.stepsPerReading = Math.min(STEPS_PER_CLOCK_READING, BYTES_PER_CLOCK_READING / total);
  }

  /** Negative to give memory back. */
  charge(bytes: number): void {
    this.fit(bytes);
    this.memory += bytes;
  }

  /** Charges for a value, with each shared part as often as it occurs, and returns the bytes to give back. */
  hold(value: Value): number {
    const bytes = this.sizeOf(value);
    this.charge(bytes);
    return bytes;
  }

  private readClock(): void {
    this.steps = 0;
    const now = performance.now();
    const { maxRuntime } = this.options;
    const isStopped = this.killed || this.transaction?.status === "aborted";
    if (isStopped || (maxRuntime > 0 && now - this.startedAt > maxRuntime * 1000)) {
      throw new EngineError("killed", "query killed");
    }
    this.turnIsOver = now > this.turnEnd;
  }
}

/** The memory that one stage holds. */
export class Account {
  private held = 0;

  constructor(private readonly run: Run) {}

  add(bytes: number): void {
    this.run.charge(bytes);
    this.held += bytes;
  }

  clear(): void {
    this.add(-this.held);
  }
}
