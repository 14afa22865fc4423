import "reflect-metadata";
import { registerEnumType } from "type-graphql";
import { type AttributeType, OPERATORS } from "../pattern/operators.js";

/** With `lowerCaseTwins`, each value is also accepted as CAG's JSON spells it. */
function enumOf<Value extends string>(
  name: string,
  description: string,
  meanings: Record<Value, string>,
  lowerCaseTwins = false,
): object {
  const values: Record<string, string> = {};
  const valuesConfig: Record<string, { description: string; deprecationReason?: string }> = {};
  const entries = Object.entries<string>(meanings);
  // The twins come first because a result shows the last name of a value.
  for (const [value] of lowerCaseTwins ? entries : []) {
    values[value.toLowerCase()] = value;
    valuesConfig[value.toLowerCase()] = {
      description: `\`${value}\`, as CAG spells it.`,
      deprecationReason: `Here to stay; marked only so that editors offer \`${value}\` once.`,
    };
  }
  for (const [value, meaning] of entries) {
    values[value] = value;
    valuesConfig[value] = { description: meaning };
  }
  registerEnumType(values, { name, description, valuesConfig });
  return values;
}

export const OperatorEnum = enumOf(
  "Operator",
  "How a condition tests an attribute. A missing, null or differently typed value passes only the `_NOT` operators.",
  Object.fromEntries(Object.entries(OPERATORS).map(([name, rule]) => [name, rule.description])),
  true,
);

export const AttributeTypeEnum = enumOf<AttributeType>(
  "AttributeType",
  "What a condition takes its value and the stored values for.",
  {
    TEXT: "Strings.",
    NUMBER: 'Numbers. The given value may be `30` or `"30"`; the stored one must be a number.',
    DATE: "ISO 8601 strings and epoch milliseconds, by UTC calendar day; as instants when the given value has a time.",
    DATETIME: "ISO 8601 strings and epoch milliseconds, as instants. No zone means UTC.",
    BOOLEAN: 'Booleans. The given value may be `true` or `"true"`.',
  },
  true,
);
