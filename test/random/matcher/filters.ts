import type { AttributeType, Condition, Filter, Scalar } from "./input.js";
import { dayOf, instantOf } from "./typed-values.js";
import { ALLOWS, areEqual, attributeOf, isNumber, memberOf } from "./values.js";

const IDENTIFIERS = ["_key", "_id", "_from", "_to"];

export function passes(subject: unknown, filter: Filter = {}): boolean {
  const { userData = [], example = {}, and = [], or, not, some, every } = filter;
  const onList = (quantifier: "some" | "every", { attribute, where }: NonNullable<Filter["some"]>) => {
    const list = attributeOf(subject, attribute);
    return Array.isArray(list) && list[quantifier]((element) => passes(element, where));
  };
  return (
    userData.every((condition) => holds(attributeOf(subject, condition.attribute), inUpperCase(condition))) &&
    Object.entries(example).every(([name, value]) => areEqual(memberOf(subject, name), value)) &&
    and.every((each) => passes(subject, each)) &&
    (!or || or.some((each) => passes(subject, each))) &&
    (!not || !passes(subject, not)) &&
    (!some || onList("some", some)) &&
    (!every || onList("every", every))
  );
}

const inUpperCase = (condition: Condition): Condition => ({
  ...condition,
  operator: condition.operator.toUpperCase(),
  attributeType: condition.attributeType?.toUpperCase() as AttributeType | undefined,
});

function holds(stored: unknown, condition: Condition): boolean {
  const { operator, values = [] } = condition;
  const as = (other: string, value = condition.value) => ({ ...condition, operator: other, value });
  if (operator.endsWith("_NOT")) return !holds(stored, as(operator.replace(/_NOT$/, "")));
  if (operator === "EXISTS") return stored !== null;
  if (operator === "IN") return values.some((value) => holds(stored, as("EQUALS", value)));
  if (operator === "CONTAINS") {
    if (Array.isArray(stored)) return stored.some((element) => holds(element, as("EQUALS")));
    return typeOf(condition) === "TEXT" && holds(stored, as("ALPHABETIC_CONTAINS"));
  }

  const given = condition.value!;
  const allows = ALLOWS[operator.replace(/^(NUMERIC|DATE)_/, "") as keyof typeof ALLOWS];
  switch (typeOf(condition)) {
    case "TEXT":
      return operator !== "EQUALS" && Array.isArray(stored)
        ? stored.some((element) => textHolds(element, condition))
        : textHolds(stored, condition);
    case "NUMBER":
      return isNumber(stored) && allows(stored - Number(given));
    case "BOOLEAN":
      return stored === (String(given) === "true");
    case "DATETIME":
      return allows(instantOf(stored) - instantOf(given));
    case "DATE":
      return allows(hasTime(given) ? instantOf(stored) - instantOf(given) : dayOf(stored) - dayOf(given));
  }
}

function typeOf({ attributeType, operator, value }: Condition): AttributeType {
  if (attributeType) return attributeType;
  if (operator.startsWith("ALPHABETIC_")) return "TEXT";
  if (operator.startsWith("NUMERIC_")) return "NUMBER";
  if (operator.startsWith("DATE_")) return "DATE";
  return typeof value === "string" ? "TEXT" : isNumber(value) ? "NUMBER" : "BOOLEAN";
}

function textHolds(stored: unknown, { attribute, operator, value, caseSensitive }: Condition): boolean {
  if (typeof stored !== "string") return false;
  if (operator === "MATCHES") return new RegExp(String(value), caseSensitive === false ? "iu" : "u").test(stored);
  const mindsCase = caseSensitive ?? (operator.endsWith("_WITH") || IDENTIFIERS.includes(attribute));
  const [text, given] = [stored, String(value)].map((each) => (mindsCase ? each : each.toLowerCase()));
  if (operator === "ALPHABETIC_CONTAINS") return text.includes(given);
  if (operator === "ALPHABETIC_STARTS_WITH") return text.startsWith(given);
  if (operator === "ALPHABETIC_ENDS_WITH") return text.endsWith(given);
  return text === given;
}

const hasTime = (given: Scalar) => isNumber(given) || String(given).includes(":");
