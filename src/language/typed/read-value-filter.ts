import { MIXED, type Shape } from "../../catalog/shape.js";
import type { AttributePath } from "../../json/attribute-path.js";
import type { JsonObject } from "../../json/json.js";
import type { Filter, Ordering, Scalar } from "../../query/filter.js";
import { checkJson } from "../given-values.js";
import type { Operator } from "../operators.js";
import { readOperation } from "../read-condition.js";
import { ValidationContext } from "../validation-context.js";

const NULL_IS_NO_VALUE =
  "null is no value to test by. For a missing value, give exists: false. To drop a test, leave it out.";

/** The entries of an input object. An explicit null is reported and left out. */
export function givenEntries(
  input: unknown,
  at: string,
  validation: ValidationContext,
): [key: string, value: unknown, at: string][] {
  return Object.entries(input as JsonObject).flatMap(([key, value]): [string, unknown, string][] => {
    if (value === null) validation.problem(`${at}.${key}`, NULL_IS_NO_VALUE);
    return value == null ? [] : [[key, value, `${at}.${key}`]];
  });
}

const ORDERINGS = {
  lt: ["<", "NUMERIC_SMALLER_THAN", "DATE_SMALLER_THAN"],
  lte: ["<=", "NUMERIC_SMALLER_OR_EQUAL", "DATE_SMALLER_OR_EQUAL"],
  gt: [">", "NUMERIC_LARGER_THAN", "DATE_LARGER_THAN"],
  gte: [">=", "NUMERIC_LARGER_OR_EQUAL", "DATE_LARGER_OR_EQUAL"],
} as const satisfies Record<string, readonly [Ordering, Operator, Operator]>;

const OPERATOR_OF: Readonly<Record<string, Operator>> = {
  eq: "EQUALS",
  ne: "EQUALS_NOT",
  in: "IN",
  notIn: "IN_NOT",
  contains: "ALPHABETIC_CONTAINS",
  startsWith: "ALPHABETIC_STARTS_WITH",
  endsWith: "ALPHABETIC_ENDS_WITH",
};

export function existsFilter(path: AttributePath, wanted: boolean, at: string): Filter {
  const exists: Filter = { kind: "exists", path, at };
  return wanted ? exists : { kind: "not", of: exists };
}

/** The tests of one attribute that is no object and no list of objects. They mean what a pattern's conditions do. */
export function readValueFilter(
  input: JsonObject,
  path: AttributePath,
  shape: Shape,
  inputAt: string,
  validation: ValidationContext,
): Filter[] {
  const caseSensitive = input.ignoreCase !== true;
  const read = (key: string, value: unknown, on: AttributePath, { kind }: Shape, at: string): Filter => {
    const isDate = kind === "date" || kind === "datetime";
    const condition = (operator: Operator): Filter => {
      const operand = Array.isArray(value) ? { values: value as Scalar[] } : { value: value as Scalar };
      const attributeType = isDate && !operator.startsWith("ALPHABETIC") ? "DATETIME" : undefined;
      return readOperation({ operator, attributeType, caseSensitive, ...operand }, { path: on, at }, validation, at);
    };
    if (key in ORDERINGS) {
      const [ordering, numeric, date] = ORDERINGS[key as keyof typeof ORDERINGS];
      if (kind !== "string") return condition(isDate ? date : numeric);
      return { kind: "text", path: on, at, ordering, value: value as string, ignoreCase: !caseSensitive };
    }
    if (kind !== "mixed" && kind !== "list" && kind !== "object") return condition(OPERATOR_OF[key] as Operator);
    const values = key === "in" || key === "notIn" ? (value as unknown[]) : [value];
    const equal = values.map((each): Filter => {
      validation.count("maxConditions", at);
      checkJson(each, at, "compare", validation);
      return { kind: "equals", path: on, at, value: each };
    });
    const any: Filter = equal.length === 1 ? (equal[0] as Filter) : { kind: "or", of: equal };
    return key === "ne" || key === "notIn" ? { kind: "not", of: any } : any;
  };

  return givenEntries(input, inputAt, validation).flatMap(([key, value, at]): Filter[] => {
    if (key === "ignoreCase") return [];
    validation.count("maxConditions", at);
    if (key === "exists") return [existsFilter(path, value as boolean, at)];
    if (key !== "has") return [read(key, value, path, shape, at)];
    return [{ kind: "some", path, at, where: read("eq", value, [], shape.kind === "list" ? shape.of : MIXED, at) }];
  });
}
