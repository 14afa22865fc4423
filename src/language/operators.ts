import type { Ordering } from "../query/filter.js";

export const ATTRIBUTE_TYPES = ["TEXT", "NUMBER", "DATE", "DATETIME", "BOOLEAN"] as const;
export type AttributeType = (typeof ATTRIBUTE_TYPES)[number];

export interface OperatorRule {
  readonly test: "equals" | "oneOf" | "contains" | "substring" | "prefix" | "suffix" | "regex" | "exists" | Ordering;
  /** The types that it fits. */
  readonly types: readonly AttributeType[];
  /** Its type where the condition names none. Without one, the value's JSON type is taken. */
  readonly ownType?: AttributeType;
  readonly negated?: boolean;
  readonly description: string;
}

type Test = OperatorRule["test"];
const text = (test: Test, description: string): OperatorRule => ({
  test,
  types: ["TEXT"],
  ownType: "TEXT",
  description,
});
const numeric = (test: Test, description: string): OperatorRule => ({
  test,
  types: ["NUMBER"],
  ownType: "NUMBER",
  description,
});
const date = (test: Test, description: string): OperatorRule => ({
  test,
  types: ["DATE", "DATETIME"],
  ownType: "DATE",
  description,
});
const not = (rule: OperatorRule, name: string): OperatorRule => ({
  ...rule,
  negated: true,
  description: `The exact opposite of \`${name}\`, so a missing attribute passes.`,
});

const CONTAINS: OperatorRule = {
  test: "contains",
  types: ["TEXT", "NUMBER", "BOOLEAN"],
  description: "A stored list has the value as an element, or a stored string has it as a part. Ignores case.",
};
const EQUALS: OperatorRule = {
  test: "equals",
  types: ATTRIBUTE_TYPES,
  description: "The attribute is the value. Text ignores case.",
};
const ALPHABETIC_CONTAINS = text(
  "substring",
  "The string, or a string in the list, has the value as a part. Ignores case.",
);

const MATCHES = text(
  "regex",
  "The string, or a string in the list, has a part that the regular expression matches. Minds case.",
);
const IN: OperatorRule = {
  test: "oneOf",
  types: ATTRIBUTE_TYPES,
  description: "The attribute is one of `values`. Text ignores case.",
};
const EXISTS: OperatorRule = {
  test: "exists",
  types: ATTRIBUTE_TYPES,
  description: "The attribute is there and is not null. It takes no value.",
};

export const OPERATORS = {
  CONTAINS,
  CONTAINS_NOT: not(CONTAINS, "CONTAINS"),
  EQUALS,
  EQUALS_NOT: not(EQUALS, "EQUALS"),
  ALPHABETIC_CONTAINS,
  ALPHABETIC_CONTAINS_NOT: not(ALPHABETIC_CONTAINS, "ALPHABETIC_CONTAINS"),
  ALPHABETIC_STARTS_WITH: text("prefix", "The string, or a string in the list, starts with the value. Minds case."),
  ALPHABETIC_ENDS_WITH: text("suffix", "The string, or a string in the list, ends with the value. Minds case."),
  MATCHES,
  MATCHES_NOT: not(MATCHES, "MATCHES"),
  NUMERIC_EQUALS: numeric("equals", "A stored number that equals the value."),
  NUMERIC_SMALLER_THAN: numeric("<", "A stored number below the value."),
  NUMERIC_SMALLER_OR_EQUAL: numeric("<=", "A stored number that is at most the value."),
  NUMERIC_LARGER_THAN: numeric(">", "A stored number above the value."),
  NUMERIC_LARGER_OR_EQUAL: numeric(">=", "A stored number that is at least the value."),
  DATE_SMALLER_THAN: date("<", "A stored date before the given day or instant."),
  DATE_SMALLER_OR_EQUAL: date("<=", "A stored date on or before the given day or instant."),
  DATE_LARGER_THAN: date(">", "A stored date after the given day or instant."),
  DATE_LARGER_OR_EQUAL: date(">=", "A stored date on or after the given day or instant."),
  IN,
  IN_NOT: not(IN, "IN"),
  EXISTS,
  EXISTS_NOT: not(EXISTS, "EXISTS"),
} satisfies Record<string, OperatorRule>;

export type Operator = keyof typeof OPERATORS;
