import type { Value } from "../values/value.js";

export interface Variable {
  name: string;
  /** Its register. Slots rise in the order of declaration. */
  slot: number;
  uses: number;
  /** How many of the uses are `.edges`, for which a path needs no vertices. */
  edgesUses: number;
  /** The position in the query's text of its last use. */
  lastUse: number;
}

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "IN" | "NOT IN";
export type BinaryOperator = Comparison | "&&" | "||" | "+" | "-" | "*" | "/" | "%" | ".." | "LIKE" | "=~";

export type Quantifier = { kind: "ALL" | "ANY" | "NONE" } | { kind: "between"; min: Expression; max?: Expression };

export interface Limit {
  offset: Expression;
  count: Expression;
}

export interface Expansion {
  kind: "expansion";
  source: Expression;
  current: Variable;
  /** One less than the number of asterisks. */
  flatten: number;
  filter?: Expression;
  limit?: Limit;
  projection: Expression;
}

export interface Binary {
  kind: "binary";
  operator: BinaryOperator;
  left: Expression;
  right: Expression;
  /** Set by the planner on a comparison that the primary index answers. */
  byteOrder?: boolean;
}

/** Bind parameters have already become values. */
export type Expression =
  | { kind: "value"; value: Value }
  | { kind: "variable"; variable: Variable }
  | { kind: "collection"; name: string }
  | { kind: "array"; items: Expression[] }
  | { kind: "object"; entries: [name: Expression, value: Expression][] }
  | { kind: "attribute"; source: Expression; name: string }
  | { kind: "element"; source: Expression; position: Expression }
  | { kind: "call"; name: string; args: Expression[] }
  | { kind: "unary"; operator: "!" | "+" | "-"; operand: Expression }
  | { kind: "quantified"; quantifier: Quantifier; operator: Comparison; left: Expression; right: Expression }
  | { kind: "ternary"; condition: Expression; ifTrue?: Expression; ifFalse: Expression }
  | { kind: "question"; source: Expression; current: Variable; quantifier: Quantifier; filter?: Expression }
  | Binary
  | Expansion;

export type Direction = "OUTBOUND" | "INBOUND" | "ANY";

export interface Traversal {
  kind: "traversal";
  vertex: Variable;
  edge?: Variable;
  path?: Variable;
  depth: Expression;
  direction: Direction;
  start: Expression;
  /** A graph's name, or edge collections. */
  over: string | { name: string; direction: Direction }[];
  prune?: Expression;
  options?: Expression;
}

export interface PathSearch extends Pick<Traversal, "direction" | "start" | "over" | "options"> {
  kind: "pathSearch";
  /** With ALL_SHORTEST_PATHS the variable is a path, and with SHORTEST_PATH a vertex. */
  wantsAll: boolean;
  variable: Variable;
  edge?: Variable;
  target: Expression;
}

export interface Sort {
  kind: "sort";
  keys: { expression: Expression; descending: boolean }[];
  /** The variables that differ from row to row here, and the position from which on they may be needed. */
  variables: Variable[];
  position: number;
  /** It is the order that COLLECT happens to give, which the query did not ask for. */
  implicit?: boolean;
}

export interface Collect {
  kind: "collect";
  groups: { variable: Variable; expression: Expression }[];
  /** `WITH COUNT INTO` and `INTO` are the aggregates COUNT and PUSH. */
  aggregates: { variable: Variable; name: string; expression: Expression }[];
  /** They choose an algorithm, which changes no result. */
  options?: Expression;
}

export interface Loop {
  kind: "for";
  variable: Variable;
  source: Expression;
  search?: Expression;
  options?: Expression;
}

export type Statement =
  | Loop
  | { kind: "filter"; condition: Expression }
  | { kind: "let"; variable: Variable; expression: Expression }
  | { kind: "subquery"; variable: Variable; query: Query }
  | ({ kind: "limit" } & Limit)
  | Traversal
  | PathSearch
  | Sort
  | Collect;

export interface Query {
  statements: Statement[];
  result: Expression;
  distinct: boolean;
}

export interface Program {
  query: Query;
  /** Every collection that the text names, in `WITH` or elsewhere. */
  collections: Set<string>;
  slots: number;
}

export function literal(value: Value): Expression {
  return { kind: "value", value };
}

function boundsOf(quantifier: Quantifier): (Expression | undefined)[] {
  // An exact count is both bounds. Listed twice, nested counts would double at each level.
  return quantifier.kind === "between" ? [...new Set([quantifier.min, quantifier.max])] : [];
}

export function childrenOf(node: Expression): Expression[] {
  const present = (...nodes: (Expression | undefined)[]): Expression[] => nodes.filter((each) => each !== undefined);
  switch (node.kind) {
    case "value":
    case "variable":
    case "collection":
      return [];
    case "array":
      return node.items;
    case "object":
      return node.entries.flat();
    case "attribute":
      return [node.source];
    case "element":
      return [node.source, node.position];
    case "call":
      return node.args;
    case "unary":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "quantified":
      return present(node.left, node.right, ...boundsOf(node.quantifier));
    case "ternary":
      return present(node.condition, node.ifTrue, node.ifFalse);
    case "question":
      return present(node.source, node.filter, ...boundsOf(node.quantifier));
    case "expansion":
      return present(node.source, node.filter, node.limit?.offset, node.limit?.count, node.projection);
  }
}

/** Whether an expression only reads a value that is there already, and so takes no memory. */
export function isRead(node: Expression): boolean {
  if (node.kind === "attribute" || node.kind === "element") return isRead(node.source);
  return node.kind === "value" || node.kind === "variable";
}

/** The variables that an expression reads from outside itself. */
export function freeVariables(node: Expression): Variable[] {
  if (node.kind === "variable") return [node.variable];
  const variables = childrenOf(node).flatMap(freeVariables);
  return "current" in node ? variables.filter((variable) => variable !== node.current) : variables;
}
