import { compare, not } from "../../query/expressions.js";
import type { Expression } from "../../query/query.js";
import { type Environment, lowerIn, lowerTest } from "./environment.js";
import { comparedSides } from "./lower-operators.js";
import { keyOfTerm, type Term } from "./syntax.js";

/** A test that only keeps rows, where null and false are alike. So it can take the forms that the planner knows. */
export function lowerFilter(term: Term, environment: Environment): Expression {
  const isKept = environment.kept?.has(keyOfTerm(term));
  if ((term.kind === "and" || term.kind === "or") && !isKept)
    return { kind: term.kind, of: term.operands.map((each) => lowerFilter(each, environment)) };
  if (term.kind === "comparison" && (term.operator === "=" || term.operator === "<>") && !isKept) {
    const [left, right] = comparedSides(
      lowerIn(environment, term.left),
      lowerIn(environment, term.right),
      term.at,
      environment.lowering.source,
    );
    return compare(left, term.operator === "=" ? "EQUALS" : "EQUALS_NOT", right);
  }
  if (term.kind === "not" && (term.of.kind === "pattern" || term.of.kind === "subquery"))
    return not(lowerTest(environment, term.of, "NOT"));
  return lowerTest(environment, term, "WHERE");
}
