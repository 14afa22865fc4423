import { collate, compareBytes } from "./collation.js";
import { attributeOf, type Value, type ValueObject } from "./value.js";

export type Comparator = (a: Value, b: Value) => number;

function typeRank(value: Value): number {
  if (typeof value === "string") return 3;
  if (typeof value === "number") return 2;
  if (typeof value === "boolean") return 1;
  return value === null ? 0 : Array.isArray(value) ? 4 : 5;
}

function comparator(compareStrings: (a: string, b: string) => number): Comparator {
  return function compareValues(a, b): number {
    if (a === b) return 0;
    if (typeof a === "string" && typeof b === "string") return compareStrings(a, b);
    const byType = typeRank(a) - typeRank(b);
    if (byType !== 0) return byType;
    if (typeof a !== "object") return Number(a) - Number(b);
    // Missing positions and attributes count as null.
    if (Array.isArray(a) && Array.isArray(b)) {
      for (let i = 0; i < a.length || i < b.length; i++) {
        const order = compareValues(a[i] ?? null, b[i] ?? null);
        if (order !== 0) return order;
      }
      return 0;
    }
    for (const name of Object.keys({ ...(a as ValueObject), ...(b as ValueObject) }).sort(compareStrings)) {
      const order = compareValues(attributeOf(a, name), attributeOf(b, name));
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** AQL's order of all values. */
export const compare = comparator(collate);

/** The same with strings in byte order, as in the primary index. */
export const compareBinary = comparator(compareBytes);

export function equals(a: Value, b: Value): boolean {
  return a === b || (typeof a === "object" && typeof b === "object" && compareBinary(a, b) === 0);
}
