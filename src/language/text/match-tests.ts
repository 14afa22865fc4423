// Puts the tests of one MATCH into the forms that run best. Neither step changes which rows pass.
import type { Binding } from "../../query/bindings.js";
import { named, variable, where } from "../../query/expressions.js";
import type { Expression, FilterStage, LetStage } from "../../query/query.js";
import { bindingsIn, isSubquery, partsOf } from "../../query/traverse.js";

/** The filters for a match that binds `own`, and the values to compute before it. */
export function filtersFor(
  given: readonly Expression[],
  own: ReadonlySet<Binding>,
): { lets: LetStage[]; filters: FilterStage[] } {
  const { lets, tests } = withoutInvariants(given, own);
  return { lets, filters: tests.flatMap((test) => [...impliedTests(test, own), test]).map(where) };
}

/** Takes out each lookup that reads none of the match's `own` bindings, so that it runs once and not for each row. */
function withoutInvariants(
  tests: readonly Expression[],
  own: ReadonlySet<Binding>,
): { lets: LetStage[]; tests: Expression[] } {
  const lets: LetStage[] = [];
  const without = (expression: Expression): Expression => {
    if (!partsOf(expression).some(isSubquery)) return expression;
    if (bindingsIn(expression).some((binding) => own.has(binding)))
      return "of" in expression ? ({ ...expression, of: expression.of.map(without) } as Expression) : expression;
    const stage = named("item", expression);
    lets.push(stage);
    return variable(stage.binding);
  };
  // A whole test stays, as the planner has ways of its own to test for a pattern.
  const within = (test: Expression): Expression =>
    test.kind === "and" || test.kind === "or"
      ? { ...test, of: test.of.map(within) }
      : test.kind === "compare" || test.kind === "call"
        ? ({ ...test, of: test.of.map(without) } as Expression)
        : test;
  return { tests: tests.map(within), lets };
}

/**
 * What a disjunction asks of each binding alone: `(a AND b) OR (c AND d)` implies `a OR c`. That test can run as soon as
 * the binding is found, and so may make it the place to start.
 */
function impliedTests(test: Expression, own: ReadonlySet<Binding>): Expression[] {
  const ownIn = (each: Expression): Binding[] => [...new Set(bindingsIn(each))].filter((binding) => own.has(binding));
  if (test.kind !== "or" || ownIn(test).length < 2) return [];
  const branches = test.of.map((branch) => (branch.kind === "and" ? branch.of : [branch]));
  return ownIn(test).flatMap((binding): Expression[] => {
    const isAbout = (each: Expression): boolean =>
      each.kind === "compare" &&
      !partsOf(each).some(isSubquery) &&
      ownIn(each).length === 1 &&
      ownIn(each)[0] === binding;
    const parts = branches.map((conjuncts) => conjuncts.filter(isAbout));
    return parts.every(({ length }) => length > 0)
      ? [{ kind: "or", of: parts.map((of) => ({ kind: "and", of })) }]
      : [];
  });
}
