import type { Analyzer } from "../search/analyzer.js";
import { type Expression, freeVariables, literal, type Variable } from "../syntax/ast.js";
import { operandsOf, pathOf } from "./choose-index.js";
import type { PlanContext } from "./context.js";
import type { FieldTest, SearchCondition } from "./plan.js";

/** Reads the tests on `variable` that an inverted index answers. It gives undefined for a form that the engine lacks. */
export function searchCondition(
  node: Expression,
  variable: Variable,
  context: PlanContext,
  analyzer?: Analyzer,
): SearchCondition | undefined {
  const named = (name: Expression): Analyzer | undefined => {
    const value = context.constant(name);
    return value === undefined ? undefined : context.database.analyzers.get(value);
  };
  const test = (kind: FieldTest["kind"], field?: Expression, value?: Expression, more = {}): FieldTest | undefined => {
    const path = field && pathOf(field, variable);
    const made = path && value && { kind, path, value, analyzer, least: literal(1), ...more };
    const isKnown = (operand: Expression): boolean => freeVariables(operand).every(({ slot }) => slot < variable.slot);
    return made && isKnown(made.value) && isKnown(made.least) ? made : undefined;
  };

  if (node.kind === "quantified" && node.operator === "==") {
    const { kind } = node.quantifier;
    return kind === "ALL" || kind === "ANY" ? test(`${kind} terms`, node.right, node.left) : undefined;
  }
  if (node.kind === "binary") {
    const { operator, left, right } = node;
    if (operator === "IN") return test("ANY terms", left, right);
    if (operator === "==") return test("term", left, right) ?? test("term", right, left);
    if (operator !== "&&" && operator !== "||") return undefined;
    const parts = operandsOf(node, operator).map((each) => searchCondition(each, variable, context, analyzer));
    return parts.every((part) => part !== undefined) ? { kind: operator, parts } : undefined;
  }
  if (node.kind !== "call" || node.args.length > 3) return undefined;
  const [first, second, third] = node.args;
  if (node.name === "STARTS_WITH") return test("prefix", first, second, third && { least: third });
  if (node.name === "PHRASE") {
    const own = third && named(third);
    return third && !own ? undefined : test("phrase", first, second, own && { analyzer: own });
  }
  const inner = node.name === "ANALYZER" && second && !third ? named(second) : undefined;
  return first && inner && searchCondition(first, variable, context, inner);
}

export function fieldTestsOf(condition: SearchCondition): FieldTest[] {
  return "parts" in condition ? condition.parts.flatMap(fieldTestsOf) : [condition];
}
