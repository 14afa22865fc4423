import type { Expression, Query, Statement } from "../syntax/ast.js";

/** A server refuses a query whose plan has more nodes than this before it is optimized. */
export const MAX_PLAN_NODES = 4000;

const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);

/** An operand needs a node that calculates it, unless it is a variable or a collection. */
const calculations = (...operands: Expression[]): number =>
  operands.filter(({ kind }) => kind !== "variable" && kind !== "collection").length;

/** The nodes of the plan that a server makes of a query at first. Each query has one to start it and one to return. */
export function countPlanNodes({ statements, result, distinct }: Query): number {
  return 2 + calculations(result) + Number(distinct) + sum(statements.map(nodesOf));
}

function nodesOf(statement: Statement): number {
  switch (statement.kind) {
    case "for":
      return 1 + calculations(statement.source);
    case "filter":
      return 1 + calculations(statement.condition);
    case "let":
      // A subquery's node sets the variable itself.
      return statement.expression.kind === "variable" && statement.expression.variable.name === "" ? 0 : 1;
    case "subquery":
      return 1 + countPlanNodes(statement.query);
    case "limit":
      return 1;
    case "traversal":
      return 1 + calculations(statement.start);
    case "pathSearch":
      return 1 + calculations(statement.start, statement.target);
    case "sort":
      return statement.implicit ? 0 : 1 + calculations(...statement.keys.map(({ expression }) => expression));
    case "collect":
      return 1 + calculations(...[...statement.groups, ...statement.aggregates].map(({ expression }) => expression));
  }
}
