import { EARLIEST, LATEST } from "../catalog/dates.js";
import type { AttributePath } from "../json/attribute-path.js";
import { isJsonObject, jsonTypeOf } from "../json/json.js";
import { allOf, type Condition, conditionsOf, type Filter, type JsonType, NEVER } from "../query/filter.js";

const not = (of: Filter): Filter => ({ kind: "not", of });
const anyOf = (...of: readonly Filter[]): Filter => ({ kind: "or", of });

/** Holds where the stored value is of a type that this test of one attribute cannot compare. A missing one is of none. */
export function hasOtherType(test: Filter): Filter {
  const conditions = conditionsOf(test);
  const [first] = conditions;
  if (!first) return NEVER;
  const { path, at } = first;
  const exists = (on: AttributePath): Filter => ({ kind: "exists", path: on, at });
  const isNoneOf = (on: AttributePath, values: readonly unknown[]): Filter => {
    const types = [...new Set(values.map(jsonTypeOf))].filter((type) => type !== "null") as JsonType[];
    if (types.length === 0) return NEVER;
    return allOf(exists(on), ...types.map((type) => not({ kind: "type", path: on, at, type })));
  };
  const inList = (on: AttributePath, values: readonly unknown[]): Filter => ({
    kind: "some",
    path: on,
    at,
    where: isNoneOf([], values),
  });
  const differs = (on: AttributePath, value: unknown): Filter => {
    if (Array.isArray(value)) return anyOf(isNoneOf(on, [value]), inList(on, value));
    const members = isJsonObject(value) ? Object.entries(value) : [];
    return anyOf(isNoneOf(on, [value]), ...members.map(([name, member]) => differs([...on, name], member)));
  };

  switch (first.kind) {
    case "equals":
      return differs(path, first.value);
    case "period":
    case "dates":
      return allOf(exists(path), not({ kind: "period", path, at, from: EARLIEST, until: LATEST + 1 }));
    case "contains":
    case "substring":
    case "prefix":
    case "suffix":
    case "regex":
      return anyOf(isNoneOf(path, typeof first.value === "string" ? ["", []] : [[]]), inList(path, [first.value]));
    default:
      return isNoneOf(path, conditions.flatMap(valuesOf));
  }
}

function valuesOf(condition: Condition): readonly unknown[] {
  return condition.kind === "oneOf" ? condition.values : "value" in condition ? [condition.value] : [];
}
