import { GraphQLError, GraphQLScalarType, Kind, valueFromASTUntyped } from "graphql";
import { GraphQLJSON, GraphQLJSONObject, GraphQLSafeInt } from "graphql-scalars";
import type { Scalar } from "../query/filter.js";

function described(scalar: GraphQLScalarType, description: string): GraphQLScalarType {
  return new GraphQLScalarType({ ...scalar.toConfig(), description, specifiedByURL: undefined });
}

export const Json = described(GraphQLJSON, "Any JSON value.");
export const JsonObjectScalar = described(GraphQLJSONObject, "A JSON object.");
// The library's own reading of a literal loses a bare word, such as INBOUND.
JsonObjectScalar.parseLiteral = (node, variables) => GraphQLJSONObject.parseValue(valueFromASTUntyped(node, variables));
export const SafeInt = described(GraphQLSafeInt, "A whole number of up to 53 bits, where `Int` has only 32.");

function conditionValue(value: unknown): Scalar {
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw new GraphQLError("A condition's value is a string, a number or a boolean.");
}

export const ConditionValue = new GraphQLScalarType({
  name: "ConditionValue",
  description: "A string, a number or a boolean.",
  serialize: conditionValue,
  parseValue: conditionValue,
  parseLiteral: (literal) => conditionValue(literal.kind === Kind.ENUM ? undefined : valueFromASTUntyped(literal)),
});
