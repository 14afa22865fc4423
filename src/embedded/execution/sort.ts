import type { SortNode } from "../plan/plan.js";
import { compare, compareBinary } from "../values/compare.js";
import type { Value } from "../values/value.js";
import { compileList } from "./expressions.js";
import { Heap } from "./heap.js";
import { Account, type Run } from "./run.js";
import { BlockingStage, DONE, PAUSED, ROW, type Outcome, type Stage } from "./stage.js";

interface Row {
  keys: Value[];
  tieBreak: number;
  carried: Value[];
  bytes: number;
}

const NOTHING: Value[] = [];

/** A heap sort: it keeps no more rows than a LIMIT needs, and unlike `Array.sort` it can pause. */
export class SortStage extends BlockingStage {
  private readonly keys: () => Value[];
  private readonly slots: number[];
  private readonly keep: number;
  private readonly order: (a: Row, b: Row) => number;
  private readonly heap: Heap<Row>;
  private readonly account: Account;
  private readonly lastFirst: Row[] = [];
  private arrivals = 0;

  constructor(input: Stage, run: Run, node: SortNode) {
    super(input, run);
    this.keys = compileList(
      node.keys.map((key) => key.expression),
      run,
    );
    this.slots = node.carried.map((variable) => variable.slot);
    this.keep = node.keep;
    this.account = new Account(run);
    const signs = node.keys.map((key) => (key.descending ? -1 : 1));
    const compareKeys = node.byteOrder ? compareBinary : compare;
    this.order = (a, b) => {
      for (let i = 0; i < signs.length; i++) {
        const order = compareKeys(a.keys[i] as Value, b.keys[i] as Value);
        if (order !== 0) return order * (signs[i] as number);
      }
      return a.tieBreak - b.tieBreak;
    };
    this.heap = new Heap(this.order);
  }

  protected absorb(): void {
    const { heap, run } = this;
    const tieBreak = run.shuffler?.below(2 ** 30) ?? this.arrivals++;
    const row: Row = { keys: this.keys(), tieBreak, carried: NOTHING, bytes: 0 };
    if (heap.size >= this.keep) {
      if (!heap.top || this.order(row, heap.top) >= 0) return;
      this.account.add(-heap.pop().bytes);
    }
    row.carried = this.slots.map((slot) => run.registers[slot] as Value);
    row.bytes = run.sizeOf(row.keys) + run.sizeOf(row.carried);
    this.account.add(row.bytes);
    heap.push(row);
  }

  protected emit(): Outcome {
    const { heap, run, slots } = this;
    while (heap.size > 0) {
      this.lastFirst.push(heap.pop());
      if (run.shouldPause()) return PAUSED;
    }
    const row = this.lastFirst.pop();
    if (!row) return DONE;
    this.account.add(-row.bytes);
    for (let i = 0; i < slots.length; i++) run.registers[slots[i] as number] = row.carried[i] as Value;
    return ROW;
  }

  protected clear(): void {
    this.heap.clear();
    this.lastFirst.length = 0;
    this.account.clear();
  }
}
