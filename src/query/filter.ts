import type { AttributePath } from "../json/attribute-path.js";

export type Ordering = "<" | "<=" | ">" | ">=";
export type JsonType = "boolean" | "number" | "string" | "array" | "object";
export type Scalar = string | number | boolean;

/** What a value lacks in the documents of some collections: the attributes at these paths, or with the empty path all of it. */
export interface Redaction {
  readonly collections: readonly string[];
  readonly paths: readonly AttributePath[];
}

/** An attribute as the caller may see it. */
export interface AttributeAccess {
  readonly path: AttributePath;
  readonly redactions?: readonly Redaction[];
}

interface OnAttribute extends AttributeAccess {
  /** Where the input gave it, for warnings. */
  readonly at: string;
}

/** A test of one attribute. A missing or differently typed value never passes. */
export type Condition = OnAttribute &
  (
    | { readonly kind: "exists" }
    | { readonly kind: "text"; readonly ordering: Ordering; readonly value: string; readonly ignoreCase: boolean }
    | { readonly kind: "type"; readonly type: JsonType }
    | { readonly kind: "equals"; readonly value: unknown; readonly ignoreCase?: boolean }
    | { readonly kind: "oneOf"; readonly values: readonly Scalar[]; readonly ignoreCase?: boolean }
    | { readonly kind: "contains"; readonly value: Scalar; readonly ignoreCase: boolean }
    | {
        readonly kind: "substring" | "prefix" | "suffix" | "regex";
        readonly value: string;
        readonly ignoreCase: boolean;
      }
    /** In `where`, paths start at an element of the list. */
    | { readonly kind: "some" | "every"; readonly where: Filter }
    | { readonly kind: "number"; readonly ordering: Ordering; readonly value: number }
    /** Epoch milliseconds; `until` is the first that fails. */
    | { readonly kind: "period"; readonly from: number; readonly until: number }
    /** Epoch milliseconds, and whole UTC days since the epoch. */
    | { readonly kind: "dates"; readonly instants: readonly number[]; readonly days: readonly number[] }
  );

export type Filter =
  | Condition
  | { readonly kind: "and"; readonly of: readonly Filter[] }
  | { readonly kind: "or"; readonly of: readonly Filter[] }
  | { readonly kind: "not"; readonly of: Filter }
  /** The document is of one of these collections. */
  | { readonly kind: "within"; readonly collections: readonly string[] };

export const ALWAYS: Filter = { kind: "and", of: [] };

export const NEVER: Filter = { kind: "or", of: [] };

/** The filters that must each hold for this one to. */
export function conjunctsOf(filter: Filter): readonly Filter[] {
  return filter.kind === "and" ? filter.of.flatMap(conjunctsOf) : [filter];
}

export function allOf(...filters: readonly Filter[]): Filter {
  return { kind: "and", of: filters.flatMap(conjunctsOf) };
}

export function isAlways(filter: Filter): boolean {
  return conjunctsOf(filter).length === 0;
}

export function conditionsOf(filter: Filter): readonly Condition[] {
  if (filter.kind === "and" || filter.kind === "or") return filter.of.flatMap(conditionsOf);
  if (filter.kind === "within") return [];
  return filter.kind === "not" ? conditionsOf(filter.of) : [filter];
}

export function mapConditions(filter: Filter, change: (condition: Condition) => Filter): Filter {
  if (filter.kind === "and" || filter.kind === "or")
    return { ...filter, of: filter.of.map((each) => mapConditions(each, change)) };
  if (filter.kind === "within") return filter;
  return filter.kind === "not" ? { ...filter, of: mapConditions(filter.of, change) } : change(filter);
}

/** Which documents of a collection exist for a caller, and which of their attributes do not. */
export interface Visibility {
  readonly where: Filter;
  readonly hidden: readonly AttributePath[];
}
