// Guesses go by the kind of a condition and never by its value, so that patterns of one shape get one plan.
import type { Catalog, Collection } from "../catalog/catalog.js";
import { printAttributePath } from "../json/attribute-path.js";
import type { Element } from "../query/bindings.js";
import { type Condition, conjunctsOf, type Filter } from "../query/filter.js";

const RANGE_SELECTIVITY = 1 / 3;
const TEXT_SELECTIVITY = 0.1;
const UNKNOWN_VALUE_SELECTIVITY = 0.05;
const EXISTING_SELECTIVITY = 0.9;
const USUAL_DEGREE = 10;

/** About which share of a collection's documents pass. */
export function selectivityOf(filter: Filter, collection: Collection): number {
  switch (filter.kind) {
    case "and":
      return filter.of.reduce((selectivity, each) => selectivity * selectivityOf(each, collection), 1);
    case "or":
      return 1 - filter.of.reduce((rest, each) => rest * (1 - selectivityOf(each, collection)), 1);
    case "not":
      return 1 - selectivityOf(filter.of, collection);
    case "within":
      return Number(filter.collections.includes(collection.name));
    case "exists":
      return EXISTING_SELECTIVITY;
    case "equals":
      return equalitySelectivity(printAttributePath(filter.path), collection);
    case "oneOf":
      return Math.min(
        1,
        roughly(filter.values.length) * equalitySelectivity(printAttributePath(filter.path), collection),
      );
    case "number":
    case "period":
      return RANGE_SELECTIVITY;
    default:
      return TEXT_SELECTIVITY;
  }
}

/** The length of a list counts only by its magnitude, but one value is no list. */
function roughly(length: number): number {
  return length === 1 ? 1 : 2 * 10 ** Math.floor(Math.log10(Math.max(1, length)));
}

/** About which share of the documents have any one value of an attribute. */
export function equalitySelectivity(field: string, { count, indexes, selectivities }: Collection): number {
  const one = 1 / Math.max(1, count);
  if (field === "_id" || field === "_key") return one;
  if (field === "_from" || field === "_to") return Math.min(1, USUAL_DEGREE * one);
  const selectivity = indexes.find(({ fields }) => fields.length === 1 && fields[0] === field)?.selectivity;
  return selectivity ? Math.min(1, one / selectivity) : (selectivities.get(field) ?? UNKNOWN_VALUE_SELECTIVITY);
}

/** A test that an index on its attribute could answer. */
export interface Seek {
  readonly field: string;
  readonly isRange: boolean;
  readonly selectivity: number;
}

export function isSeekable(filter: Filter): filter is Condition {
  if ("redactions" in filter) return false;
  return filter.kind === "number" || ((filter.kind === "equals" || filter.kind === "oneOf") && !filter.ignoreCase);
}

export function seeksOf(filter: Filter, collection: Collection): Seek[] {
  return conjunctsOf(filter)
    .filter(isSeekable)
    .map((condition) => ({
      field: printAttributePath(condition.path),
      isRange: condition.kind === "number",
      selectivity: selectivityOf(condition, collection),
    }));
}

/** The share of a collection that its best index leaves to be read: 1 where none helps. */
export function indexSelectivity(seeks: readonly Seek[], collection: Collection): number {
  const builtIn = ["_id", "_key", ...(collection.kind === "edge" ? ["_from", "_to"] : [])].map((field) => [field]);
  const indexes = [...builtIn, ...collection.indexes.map(({ fields }) => fields)];
  return Math.min(...indexes.map((fields) => prefixSelectivity(fields, seeks)));
}

/** An index serves its fields from left to right, up to the first that is not tested for equality. */
export function prefixSelectivity(fields: readonly string[], seeks: readonly Seek[]): number {
  let selectivity = 1;
  for (const field of fields) {
    const onField = seeks.filter((seek) => seek.field === field);
    for (const seek of onField) selectivity *= seek.selectivity;
    if (onField.every(({ isRange }) => isRange)) break;
  }
  return selectivity;
}

/** Whether an element's own conditions spare it a full scan of every one of its collections. */
export function isIndexed({ collections, filter }: Element, catalog: Catalog): boolean {
  return catalog.named(collections).every((each) => indexSelectivity(seeksOf(filter, each), each) < 1);
}
