import type { ErrorKind } from "../errors.js";
import type { Analyzer } from "../search/analyzer.js";
import type { Value } from "../values/value.js";

/** Counts work, and throws if the query is out of time. */
export interface Clock {
  spend(steps: number): void;
}

export interface CallContext extends Clock {
  /** Raises a warning in the function's name, and gives the null that it then returns. */
  fail(kind?: ErrorKind): null;
  /** Throws if the database has none of this name. */
  analyzer(name: Value): Analyzer;
  /** Reorders, under `shuffleSeed`, a fresh array whose order AQL leaves open. */
  anyOrder(values: Value[]): Value[];
}

/** Only as many arguments as the function's minimum are sure to be there. */
export type Arguments = [Value, Value, ...Value[]];

export type AqlFunction = [min: number, max: number, call: (args: Arguments, context: CallContext) => Value];

export type Library = Record<string, AqlFunction>;
