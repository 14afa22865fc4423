// What the rules ask of the engine's syntax tree.
import type { Expression, Query, Statement, Traversal, Variable } from "../../../src/embedded/syntax/ast.js";

/** The query and all of its subqueries. */
export function queriesIn(query: Query): Query[] {
  return [query, ...query.statements.flatMap((each) => (each.kind === "subquery" ? queriesIn(each.query) : []))];
}

/** The expressions of a statement, without those of a subquery. */
export function operandsOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case "for":
      return [statement.source];
    case "filter":
      return [statement.condition];
    case "let":
      return [statement.expression];
    case "traversal":
      return statement.prune ? [statement.start, statement.prune] : [statement.start];
    case "pathSearch":
      return [statement.start, statement.target];
    case "sort":
      return statement.keys.map(({ expression }) => expression);
    case "collect":
      return [...statement.groups, ...statement.aggregates].map(({ expression }) => expression);
    case "subquery":
    case "limit":
      return [];
  }
}

/** The expressions of some statements and a result, at any depth. */
export function expressionsIn({ statements, result }: Pick<Query, "statements" | "result">): Expression[] {
  return [
    ...statements.flatMap((each) => (each.kind === "subquery" ? expressionsIn(each.query) : operandsOf(each))),
    result,
  ];
}

export function declaredBy(statement: Statement): Variable[] {
  if (statement.kind === "collect")
    return [...statement.groups, ...statement.aggregates].map(({ variable }) => variable);
  if (statement.kind === "traversal") return [statement.vertex, statement.edge ?? [], statement.path ?? []].flat();
  if (statement.kind === "pathSearch") return [statement.variable, statement.edge ?? []].flat();
  return "variable" in statement ? [statement.variable] : [];
}

export const isLoop = ({ kind }: Statement): boolean => kind === "for" || kind === "traversal" || kind === "pathSearch";

export const isScan = (statement: Statement): statement is Extract<Statement, { kind: "for" }> =>
  statement.kind === "for" && statement.source.kind === "collection";

export const isLimitOfOne = (statement: Statement): boolean =>
  statement.kind === "limit" && statement.count.kind === "value" && statement.count.value === 1;

export const isVariable = (node: Expression, variable: Variable | undefined): boolean =>
  node.kind === "variable" && node.variable === variable;

/** What `a.b.c` is an attribute of, or undefined for any other expression. */
export function ownerOf(node: Expression): Expression | undefined {
  return node.kind === "attribute" ? (ownerOf(node.source) ?? node.source) : undefined;
}

export function conjunctsOf(node: Expression): Expression[] {
  return node.kind === "binary" && node.operator === "&&" ? [node.left, node.right].flatMap(conjunctsOf) : [node];
}

/** Whether this is `path.edges[*].a` or `path.edges[n].a`, or the same of its vertices. */
export function isPathAttribute(node: Expression, path: Variable | undefined): boolean {
  const isList = (list: Expression) => list.kind === "attribute" && isVariable(list.source, path);
  const owner = ownerOf(node.kind === "expansion" ? node.projection : node);
  if (!owner) return false;
  if (node.kind !== "expansion") return owner.kind === "element" && isList(owner.source);
  return isList(node.source) && !node.filter && !node.limit && isVariable(owner, node.current);
}

/** A depth of 0..0 looks up one vertex, and walks nowhere. */
export const isLookUp = ({ depth }: Traversal): boolean =>
  depth.kind === "binary" && depth.right.kind === "value" && depth.right.value === 0;
