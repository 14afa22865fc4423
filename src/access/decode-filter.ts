import type { JsonObject } from "../catalog/attribute-path.js";
import type { ConditionInput, ElementFilterInput, FilterInput } from "../pattern/input.js";
import { enforce } from "../pattern/limits.js";
import { ATTRIBUTE_TYPES, type Operator, OPERATORS } from "../pattern/operators.js";
import { isClaim } from "./claims.js";
import type { RulesReading } from "./rules-reading.js";

const FILTER_KEYS = ["userData", "example", "and", "or", "not", "some", "every"];
const CONDITION_KEYS = ["attribute", "attributeType", "operator", "value", "values", "caseSensitive"];

/** Checks the types of a rule's JSON, as GraphQL does for a request. Its values are left as they are, with their claims. */
export function decodeFilter(json: unknown, at: string, reading: RulesReading, depth = 1): FilterInput {
  enforce(reading.limits, "maxFilterDepth", depth, at);
  const given = reading.object(json, at, FILTER_KEYS);
  const field = <T>(key: string, decode: (value: unknown, place: string) => T): T | undefined =>
    key in given ? decode(given[key], `${at}.${key}`) : undefined;
  const list = <T>(key: string, decode: (value: unknown, place: string) => T): T[] | undefined =>
    field(key, (entries, place) => reading.list(entries, place).map((entry, i) => decode(entry, `${place}.${i}`)));
  const inner = (value: unknown, place: string): FilterInput => decodeFilter(value, place, reading, depth + 1);
  const onElements = (value: unknown, place: string): ElementFilterInput | undefined => {
    const { attribute, where } = reading.object(value, place, ["attribute", "where"]);
    const path = reading.text(attribute, `${place}.attribute`);
    return path === undefined ? undefined : { attribute: path, where: inner(where, `${place}.where`) };
  };
  return {
    userData: list("userData", (value, place) => decodeCondition(value, place, reading)),
    example: field("example", (value, place) => decodeExample(value, place, reading)),
    and: list("and", inner),
    or: list("or", inner),
    not: field("not", inner),
    some: field("some", onElements),
    every: field("every", onElements),
  };
}

function decodeExample(json: unknown, at: string, reading: RulesReading): JsonObject {
  if (isClaim(json)) reading.problem(at, 'A claim stands for a value: write { "attribute": { "$claim": … } }.');
  return reading.object(json, at);
}

/** A faulty condition is reported, and a valid one keeps its place in the list. */
function decodeCondition(json: unknown, at: string, reading: RulesReading): ConditionInput {
  const given = reading.object(json, at, CONDITION_KEYS);
  const attribute = reading.text(given.attribute, `${at}.attribute`);
  const operator = reading.choice(given.operator, Object.keys(OPERATORS) as Operator[], "operator", `${at}.operator`);
  const attributeType =
    given.attributeType === undefined
      ? undefined
      : reading.choice(given.attributeType, ATTRIBUTE_TYPES, "type", `${at}.attributeType`);
  const caseSensitive = reading.flag(given.caseSensitive, `${at}.caseSensitive`);
  if (attribute === undefined || operator === undefined) return { attribute: "_key", operator: "EXISTS" };
  return { ...given, attribute, operator, attributeType, caseSensitive };
}
