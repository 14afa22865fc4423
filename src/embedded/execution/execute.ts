import { setImmediate } from "node:timers/promises";
import type { PlanContext } from "../plan/context.js";
import { planQuery } from "../plan/planner.js";
import { freeVariables, type Expression, type Program, type Variable } from "../syntax/ast.js";
import { parse } from "../syntax/query-parser.js";
import type { Value, ValueObject } from "../values/value.js";
import { compile } from "./expressions.js";
import { Pipeline } from "./pipeline.js";
import type { Run } from "./run.js";

function planContext({ collections }: Program, run: Run): PlanContext {
  const definitions = new Map<Variable, Expression>();
  const known = new Set<Variable>();
  const isKnown = (variable: Variable): boolean => {
    if (known.has(variable)) return true;
    const definition = definitions.get(variable);
    const value = definition && constant(definition);
    if (value === undefined) return false;
    run.registers[variable.slot] = value;
    known.add(variable);
    return true;
  };
  const constant = (expression: Expression): Value | undefined =>
    freeVariables(expression).every(isKnown) ? compile(expression, run)() : undefined;
  return {
    database: run.database,
    declared: collections,
    definitions,
    shuffled: run.shuffler !== undefined,
    constant,
    warn: (kind, message) => run.warn(kind, message),
  };
}

/** Runs a query to its end, in short turns between which the event loop serves others. */
export async function execute(text: string, bindVars: ValueObject, run: Run): Promise<Value[]> {
  const program = parse(text, bindVars);
  for (const name of program.collections) run.table(name);
  for (let slot = 0; slot < program.slots; slot++) run.registers.push(null);
  const context = planContext(program, run);
  const pipeline = new Pipeline(planQuery(program.query, context), run, context.declared);
  pipeline.restart();
  for (;;) {
    run.beginTurn();
    if (pipeline.proceed()) return pipeline.rows;
    await setImmediate();
  }
}
