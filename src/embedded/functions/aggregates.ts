import { compare } from "../values/compare.js";
import { ValueSet } from "../values/value-map.js";
import { finite, type Value } from "../values/value.js";

export interface Aggregator {
  /** Takes one row's value, and tells whether it has added to what is held in memory. */
  add(value: Value): boolean;
  result(): Value;
}

class Count implements Aggregator {
  private count = 0;

  add(): boolean {
    this.count++;
    return false;
  }

  result(): Value {
    return this.count;
  }
}

/** Skips null. One value that is not a number spoils the total. */
class Total implements Aggregator {
  private sum = 0;
  private numbers = 0;
  private hasRows = false;

  constructor(private readonly average: boolean) {}

  add(value: Value): boolean {
    this.hasRows = true;
    if (value === null) return false;
    this.sum += typeof value === "number" ? value : NaN;
    this.numbers++;
    return false;
  }

  result(): Value {
    return this.hasRows ? finite(this.average ? this.sum / this.numbers : this.sum) : null;
  }
}

class Extreme implements Aggregator {
  private best: Value = null;

  constructor(private readonly sign: 1 | -1) {}

  add(value: Value): boolean {
    if (value !== null && (this.best === null || compare(value, this.best) * this.sign > 0)) this.best = value;
    return false;
  }

  result(): Value {
    return this.best;
  }
}

function list(accepts: (value: Value) => boolean): Aggregator {
  const values: Value[] = [];
  return { add: (value) => accepts(value) && values.push(value) > 0, result: () => values };
}

export const AGGREGATORS = {
  COUNT: () => new Count(),
  LENGTH: () => new Count(),
  SUM: () => new Total(false),
  AVERAGE: () => new Total(true),
  MIN: () => new Extreme(-1),
  MAX: () => new Extreme(1),
  PUSH: () => list(() => true),
  UNIQUE: (): Aggregator => {
    const seen = new ValueSet();
    return list((value) => seen.add(value));
  },
  // Null counts as a value.
  COUNT_DISTINCT: (): Aggregator => {
    const seen = new ValueSet();
    return { add: (value) => seen.add(value), result: () => seen.size };
  },
} satisfies Record<string, () => Aggregator>;
