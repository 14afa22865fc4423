import { EngineError, type ErrorKind } from "../errors.js";
import type { Database } from "../storage/database.js";
import type { Expression, Variable } from "../syntax/ast.js";
import { isObject, type Value, type ValueObject } from "../values/value.js";

/** What the planner needs from the query's surroundings. */
export interface PlanContext {
  readonly database: Database;
  /** The collections that the query has declared. Planning adds those of its named graphs. */
  readonly declared: Set<string>;
  /** The expressions of the LET variables seen so far. */
  readonly definitions: Map<Variable, Expression>;
  /** An inverted index has taken these conjuncts of filters over. */
  readonly served: Set<Expression>;
  /** Whether orders that AQL leaves open are to be varied. */
  readonly shuffled: boolean;
  /** An expression's value, or undefined if it is not known before the query runs. */
  constant(expression: Expression): Value | undefined;
  /** Counts work, and throws if the query is out of time. */
  spend(steps: number): void;
  warn(kind: ErrorKind, message: string): void;
}

export function optionsOf(options: Expression | undefined, context: PlanContext): ValueObject {
  const given = options ? context.constant(options) : {};
  if (!isObject(given))
    throw new EngineError("variableOptions", "query options must be readable at query compile time");
  return given;
}
