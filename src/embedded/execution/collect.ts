import { EngineError } from "../errors.js";
import { AGGREGATORS, type Aggregator } from "../functions/aggregates.js";
import { findFunction } from "../functions/index.js";
import type { Collect } from "../syntax/ast.js";
import { ValueMap } from "../values/value-map.js";
import type { Value } from "../values/value.js";
import { compile, compileList, type Evaluate } from "./expressions.js";
import { Account, type Run } from "./run.js";
import { BlockingStage, DONE, ROW, type Outcome, type Stage } from "./stage.js";

interface Group {
  keys: Value[];
  aggregators: Aggregator[];
}

const AGGREGATOR_BYTES = 48;

function aggregatorNamed(name: string): () => Aggregator {
  if (name in AGGREGATORS) return AGGREGATORS[name as keyof typeof AGGREGATORS];
  // A function that the engine lacks may well be an aggregate on the server, and is refused as missing.
  findFunction(name, 1);
  throw new EngineError("invalidAggregate", "invalid aggregate expression");
}

export class CollectStage extends BlockingStage {
  private readonly keys: () => Value[];
  private readonly values: Evaluate[];
  private readonly factories: (() => Aggregator)[];
  private readonly account: Account;
  private byKey = new ValueMap<Group>();
  private groups: Group[] = [];
  private emitted = 0;

  constructor(
    input: Stage,
    run: Run,
    private readonly node: Collect,
  ) {
    super(input, run);
    this.keys = compileList(
      node.groups.map((group) => group.expression),
      run,
    );
    this.values = node.aggregates.map((aggregate) => compile(aggregate.expression, run));
    this.factories = node.aggregates.map((aggregate) => aggregatorNamed(aggregate.name));
    this.account = new Account(run);
    this.clear();
  }

  protected absorb(): void {
    const { aggregators } = this.node.groups.length === 0 ? (this.groups[0] as Group) : this.groupOfRow();
    for (let i = 0; i < aggregators.length; i++) {
      const value = (this.values[i] as Evaluate)();
      if ((aggregators[i] as Aggregator).add(value)) this.account.add(this.run.sizeOf(value));
    }
  }

  protected emit(): Outcome {
    const group = this.groups[this.emitted++];
    if (!group) return DONE;
    const { registers, shuffler } = this.run;
    this.node.groups.forEach(({ variable }, i) => (registers[variable.slot] = group.keys[i] as Value));
    this.node.aggregates.forEach(({ variable, name }, i) => {
      const result = (group.aggregators[i] as Aggregator).result();
      if (name === "UNIQUE") shuffler?.shuffle(result as Value[]);
      registers[variable.slot] = result;
    });
    return ROW;
  }

  protected clear(): void {
    this.account.clear();
    this.groups = [];
    this.emitted = 0;
    // Without keys there is one group, even of no rows.
    if (this.node.groups.length === 0) this.addGroup([]);
    else this.byKey = new ValueMap();
  }

  private groupOfRow(): Group {
    const keys = this.keys();
    const key = keys.length === 1 ? (keys[0] as Value) : keys;
    let group = this.byKey.get(key);
    if (!group) this.byKey.set(key, (group = this.addGroup(keys)));
    return group;
  }

  private addGroup(keys: Value[]): Group {
    const group = { keys, aggregators: this.factories.map((create) => create()) };
    this.account.add(this.run.sizeOf(keys) + AGGREGATOR_BYTES * this.factories.length);
    this.groups.push(group);
    return group;
  }
}
