import type { Expression } from "../syntax/ast.js";
import { costOf } from "./choose-index.js";
import type { PlanNode, TraversalNode } from "./plan.js";

/** What ArangoDB, too, assumes of an array that is not known before the query runs. */
const UNKNOWN_LENGTH = 100;

function lengthOf(source: Expression): number {
  if (source.kind === "array") return source.items.length;
  return source.kind === "value" && Array.isArray(source.value) ? source.value.length : UNKNOWN_LENGTH;
}

function walksOf({ sources, min, max }: TraversalNode): number {
  const degree = sources.reduce(
    (sum, { collection: { table }, near }) => sum + table.size / (table.adjacency[near].size || 1),
    0,
  );
  const depths = max - min + 1;
  return degree === 1 ? depths : (degree ** min * (Math.min(degree ** depths, Number.MAX_VALUE) - 1)) / (degree - 1);
}

/** A guess at the rows that an operation makes of so many. Filters are taken to pass everything. */
export function rowsAfter(node: PlanNode, rows: number): number {
  const times = (factor: number): number => Math.min(Math.ceil(rows && rows * factor), Number.MAX_SAFE_INTEGER);
  switch (node.kind) {
    case "scan": {
      const { lookups, collection } = node;
      const size = collection.table.size;
      const found = lookups.reduce((sum, lookup) => sum + Math.max(1, costOf(lookup, collection)), 0);
      return times(lookups.length > 0 ? Math.min(size, found) : size);
    }
    case "geo":
      return times(node.collection.table.size);
    case "search":
      return times(node.sources.reduce((sum, { index }) => sum + index.documents.size, 0));
    case "list":
      return times(lengthOf(node.source));
    case "traversal":
      return times(walksOf(node));
    case "limit":
      return Math.min(node.count, Math.max(0, rows - node.offset));
    case "collect":
      return node.groups.length > 0 ? rows : 1;
    default:
      return rows;
  }
}
