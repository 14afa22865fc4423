import fc, { type Arbitrary } from "fast-check";
import type { AttributeType, Condition, Filter, Scalar } from "../matcher/input.js";
import { asJson, listOf, oneOf, rarelyEmpty, sometimes, weighted } from "./chance.js";
import { dates, numbers, storedValues, texts } from "./values.js";
import { ANY_ATTRIBUTE, ATTRIBUTES, VERTEX_IDS } from "./vocabulary.js";

const ORDERINGS = ["SMALLER_THAN", "SMALLER_OR_EQUAL", "LARGER_THAN", "LARGER_OR_EQUAL"];
const EQUALITY = ["EQUALS", "EQUALS_NOT", "IN", "IN_NOT"];
const CONTAINING = ["CONTAINS", "CONTAINS_NOT"];
const ALPHABETIC = ["CONTAINS", "CONTAINS_NOT", "STARTS_WITH", "ENDS_WITH"].map((name) => `ALPHABETIC_${name}`);
const NUMERIC = ["EQUALS", ...ORDERINGS].map((name) => `NUMERIC_${name}`);
const DATE = ORDERINGS.map((name) => `DATE_${name}`);

const regularExpressions = oneOf(["a", "^a", "b$", "^.$", "^$", "^(a|b)+$", "[A-Z]", "É", "^b.$", "%|1"]);

type Paths = (usual: string[]) => Arbitrary<string>;

const documentPaths: Paths = (usual) => weighted([6, oneOf(usual)], [1, oneOf(ANY_ATTRIBUTE)]);
const elementPaths: Paths = () => oneOf(["", "", "", "n", "name"]);

/** The operators and values of one type, with the type named or, where that is legal, left out. */
function conditionsOn(
  attribute: Arbitrary<string>,
  operators: string[],
  values: Arbitrary<Scalar>,
  attributeType: Arbitrary<AttributeType | undefined>,
  caseSensitive: Arbitrary<boolean | undefined> = fc.constant(undefined),
): Arbitrary<Condition> {
  return fc
    .record({
      attribute,
      operator: oneOf(operators),
      attributeType,
      caseSensitive,
      value: values,
      values: rarelyEmpty(values, 4),
    })
    .map(({ value, values, ...rest }) => (rest.operator.startsWith("IN") ? { ...rest, values } : { ...rest, value }));
}

function conditionsAt(paths: Paths): Arbitrary<Condition> {
  const { text, number, date, boolean, list } = ATTRIBUTES;
  const named = (type: AttributeType) => fc.constant(type);
  const maybe = (type: AttributeType) => sometimes(40, named(type));
  const dateTypes = oneOf(["DATE", "DATETIME"]);
  const anyCase = sometimes(35, fc.boolean());
  const scalars = fc.oneof(texts, numbers, fc.boolean());
  return weighted<Condition>(
    [2, fc.record({ attribute: paths(ANY_ATTRIBUTE), operator: oneOf(["EXISTS", "EXISTS_NOT"]) })],
    [4, conditionsOn(paths(number), [...EQUALITY, ...NUMERIC], numbers, maybe("NUMBER"))],
    [1, conditionsOn(paths(number), [...EQUALITY, ...NUMERIC], numbers.map(String), named("NUMBER"))],
    [1, conditionsOn(paths(number), NUMERIC, numbers.map(String), maybe("NUMBER"))],
    [4, conditionsOn(paths(text), [...EQUALITY, ...CONTAINING, ...ALPHABETIC], texts, maybe("TEXT"), anyCase)],
    [2, conditionsOn(paths(list), [...CONTAINING, ...ALPHABETIC], texts, maybe("TEXT"), anyCase)],
    [
      1,
      conditionsOn(paths([...text, ...list]), ["MATCHES", "MATCHES_NOT"], regularExpressions, maybe("TEXT"), anyCase),
    ],
    [1, conditionsOn(paths(list), CONTAINING, numbers, maybe("NUMBER"))],
    [1, conditionsOn(paths([...boolean, ...list]), [...EQUALITY, ...CONTAINING], fc.boolean(), maybe("BOOLEAN"))],
    [1, conditionsOn(paths(boolean), EQUALITY, fc.boolean().map(String), named("BOOLEAN"))],
    [2, conditionsOn(paths(date), DATE, dates, sometimes(50, dateTypes))],
    [1, conditionsOn(paths(date), EQUALITY, dates, dateTypes)],
    [1, conditionsOn(paths(ANY_ATTRIBUTE), EQUALITY, scalars, fc.constant(undefined))],
  );
}

function conditionsWith(identifiers: string[]): Arbitrary<Condition> {
  const operators = [...EQUALITY, ...ALPHABETIC];
  const on = (attributes: string[], values: string[]) =>
    conditionsOn(oneOf(attributes), operators, oneOf(values), fc.constant(undefined), sometimes(30, fc.boolean()));
  return weighted(
    [12, conditionsAt(documentPaths)],
    [1, on(["_key"], ["a", "A", "b", "B", "1"])],
    [1, on(identifiers, [...VERTEX_IDS, "for/a", "FOR/", "IN/a"])],
  );
}

const exampleEntries = fc.oneof(
  ...Object.entries(storedValues).map(([name, values]) =>
    fc.tuple(fc.constant(name), weighted([1, fc.constant(null)], [4, values])),
  ),
);
const examples = weighted([1, listOf(exampleEntries, 0, 2)], [3, listOf(exampleEntries, 1, 1)]).map(Object.fromEntries);

function filtersOf(conditions: Arbitrary<Condition>, depth: number): Arbitrary<Filter> {
  const simple = weighted<Filter>(
    [6, fc.record({ userData: weighted([1, listOf(conditions, 0, 2)], [4, listOf(conditions, 1, 1)]) })],
    [1, fc.record({ example: examples })],
  );
  if (depth === 0) return simple;
  const inner = filtersOf(conditions, depth - 1);
  const onElements = fc.record({
    attribute: documentPaths(ATTRIBUTES.list),
    where: filtersOf(conditionsAt(elementPaths), depth - 1),
  });
  const compound = weighted<Filter>(
    [3, fc.record({ not: inner })],
    [3, fc.record({ or: rarelyEmpty(inner, 3) })],
    [1, fc.record({ and: rarelyEmpty(inner, 2) })],
  );
  const quantified = fc.oneof(fc.record({ some: onElements }), fc.record({ every: onElements }));
  return fc
    .tuple(weighted([1, simple], [1, compound]), sometimes(8, compound), sometimes(15, quantified))
    .map((members) => Object.assign({}, ...members));
}

export const vertexConditions = conditionsWith(["_id"]);
export const edgeConditions = conditionsWith(["_id", "_from", "_to"]);

export const vertexFilters = filtersOf(vertexConditions, 2).map(asJson);
export const edgeFilters = filtersOf(edgeConditions, 2).map(asJson);
