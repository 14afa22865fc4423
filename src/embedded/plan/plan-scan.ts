import { EngineError, notImplemented } from "../errors.js";
import type { Collection } from "../storage/collection.js";
import type { IndexDefinition } from "../storage/sorted-index.js";
import type { Expression, Statement, Variable } from "../syntax/ast.js";
import { isObject, isStringArray } from "../values/value.js";
import { chooseLookups, fieldOf } from "./choose-index.js";
import type { PlanContext } from "./context.js";
import type { Lookup, PlanNode, ScanNode } from "./plan.js";

/** The statements that neither repeat, reorder nor count rows. */
export const keepsOrder = ({ kind }: PlanNode | Statement): boolean =>
  kind === "filter" || kind === "let" || kind === "subquery";

/** Chooses the indexes of a FOR over a collection. The first hinted index that serves a filter or the SORT wins. */
export function planScan(
  { variable, options }: { variable: Variable; options?: Expression },
  collection: Collection,
  { before, following }: { before: PlanNode[]; following: Statement[] },
  context: PlanContext,
): ScanNode {
  const next = following.find((each) => !keepsOrder(each));
  const [key, ...otherKeys] = next?.kind === "sort" && before.every(keepsOrder) ? next.keys : [];
  const sortField = key && otherKeys.length === 0 ? fieldOf(key.expression, variable) : undefined;

  const using = (indexes: IndexDefinition[]): ScanNode => {
    const lookups = chooseLookups(filtersIn(following), variable, collection, indexes);
    const scan = { kind: "scan", variable, collection, lookups } as const;
    // The primary index comes first, so unless another is hinted it serves `_key`, in byte order.
    if (!sortField || (sortField === "_key" && indexes.some(({ type }) => type === "primary"))) return scan;
    const sorts = ({ type, fields }: IndexDefinition): boolean => type === "persistent" && fields[0] === sortField;
    const whole = indexes.find((index) => sorts(index) && !index.sparse);
    const [lookup = whole && { index: whole, field: sortField, keys: [] }, ...others] = lookups;
    if (!lookup || others.length > 0 || !isInOrderOf(lookup, sortField)) return scan;
    return { ...scan, lookups: [lookup], order: key?.descending ? "descending" : "ascending" };
  };

  const { names, isForced } = hintOf(options, context);
  for (const name of names) {
    const scan = using(collection.indexes.filter((index) => index.name === name));
    if (scan.lookups.length > 0) return scan;
  }
  if (isForced && names.length > 0) throw new EngineError("unusableHint", "could not use index hint to serve query");
  return using(collection.indexes);
}

/** As on a server, an index gives the order of the field after those that are compared with `==`. */
function isInOrderOf({ index, keys }: Lookup, field: string): boolean {
  return index.type === "persistent" && index.fields[keys.length] === field && !keys.some(({ many }) => many);
}

function hintOf(options: Expression | undefined, context: PlanContext): { names: string[]; isForced: boolean } {
  const given = options ? context.constant(options) : {};
  if (!isObject(given))
    throw new EngineError("variableOptions", "query options must be readable at query compile time");
  const { indexHint = [], forceIndexHint, ...others } = given;
  for (const name of Object.keys(others)) throw notImplemented(`the FOR option ${name}`);
  const names = typeof indexHint === "string" ? [indexHint] : indexHint;
  if (!isStringArray(names)) throw notImplemented("an indexHint that is no name or list of names");
  return { names, isForced: forceIndexHint === true };
}

/** The filters that every row must pass before rows are counted or grouped. */
function filtersIn(statements: Statement[]): Expression[] {
  const end = statements.findIndex(({ kind }) => kind === "limit" || kind === "collect");
  return statements
    .slice(0, end < 0 ? undefined : end)
    .flatMap((each) => (each.kind === "filter" ? [each.condition] : []));
}
