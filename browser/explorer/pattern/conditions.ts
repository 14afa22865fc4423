import { type Condition, isObject, listIn } from "./model.js";

export const TYPES = ["TEXT", "NUMBER", "BOOLEAN", "DATE", "DATETIME"] as const;
export type AttributeType = (typeof TYPES)[number];

const EQUALITY = { EQUALS: "is", EQUALS_NOT: "is not" };
const LISTS = { IN: "is one of", IN_NOT: "is none of" };
const PRESENCE = { EXISTS: "is set", EXISTS_NOT: "is not set" };
const MEMBERSHIP = { CONTAINS: "has", CONTAINS_NOT: "lacks" };
const DATES = {
  DATE_LARGER_THAN: "is after",
  DATE_LARGER_OR_EQUAL: "is on or after",
  DATE_SMALLER_THAN: "is before",
  DATE_SMALLER_OR_EQUAL: "is on or before",
  ...EQUALITY,
  ...PRESENCE,
};

type Wordings = Readonly<Record<string, string>>;

/** By type, its operators in words. The first is the usual one. */
const OPERATORS: Record<AttributeType, Wordings> = {
  TEXT: {
    ALPHABETIC_CONTAINS: "contains",
    ALPHABETIC_CONTAINS_NOT: "does not contain",
    ...EQUALITY,
    ALPHABETIC_STARTS_WITH: "starts with",
    ALPHABETIC_ENDS_WITH: "ends with",
    ...LISTS,
    ...PRESENCE,
  },
  NUMBER: {
    NUMERIC_LARGER_THAN: ">",
    NUMERIC_LARGER_OR_EQUAL: "≥",
    NUMERIC_SMALLER_THAN: "<",
    NUMERIC_SMALLER_OR_EQUAL: "≤",
    ...EQUALITY,
    ...LISTS,
    ...PRESENCE,
  },
  BOOLEAN: { ...EQUALITY, ...PRESENCE },
  DATE: DATES,
  DATETIME: DATES,
};

const WORDS = new Map(
  [MEMBERSHIP, { NUMERIC_EQUALS: "=" }, ...Object.values(OPERATORS)].flatMap((each) => Object.entries(each)),
);

/** An attribute with no one type is most often a list. */
export function operatorsFor(type: AttributeType, mayBeList: boolean): string[] {
  return Object.keys({ ...(mayBeList && !type.startsWith("DATE") && MEMBERSHIP), ...OPERATORS[type] });
}

/** A stored instant is asked about by its day. */
export const askedAs = (type: AttributeType | null | undefined): AttributeType =>
  type === "DATETIME" ? "DATE" : (type ?? "TEXT");

export const wordsFor = (operator: string): string => WORDS.get(operator) ?? operator;

/** Whichever way CAG spells it. */
export function operatorOf({ operator }: Condition): string {
  const name = asText(isObject(operator) ? operator.value : operator);
  return WORDS.has(name.toUpperCase()) ? name.toUpperCase() : name;
}

export const takesList = (operator: string): boolean => Object.hasOwn(LISTS, operator);
export const takesNothing = (operator: string): boolean => Object.hasOwn(PRESENCE, operator);

export function asText(value: unknown): string {
  return typeof value === "string" ? value : value === undefined || value === null ? "" : JSON.stringify(value);
}

export function valueText({ value, values }: Condition): string {
  return Array.isArray(values ?? value)
    ? listIn(values ?? value)
        .map(asText)
        .join(", ")
    : asText(value);
}

/** The fields that give an operator this value. With `value: ""`, the server takes the row for one not yet filled in. */
export function valueFields(operator: string, text: string): Condition {
  if (takesNothing(operator)) return { value: undefined, values: undefined };
  const values = text.split(",").flatMap((each) => each.trim() || []);
  if (!takesList(operator)) return { value: text, values: undefined };
  return values.length > 0 ? { value: undefined, values } : { value: "", values: undefined };
}

export function describe(condition: Condition): string {
  const operator = operatorOf(condition);
  const value = takesNothing(operator) ? "" : valueText(condition) || "…";
  return `${condition.attribute ?? ""} ${wordsFor(operator)} ${value}`.trim();
}
