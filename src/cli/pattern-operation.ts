import { type GraphQLSchema, parse } from "graphql";
import type { JsonObject } from "../catalog/attribute-path.js";
import { runOperation } from "../graphql/run-operation.js";

/** The arguments that a pattern file may give. */
export const ARGUMENTS = {
  pattern: "PatternQueryInput!",
  first: "Int",
  maxPaths: "Int",
  maxStartNodes: "Int",
  orderBy: "[OrderInput!]",
  options: "QueryOptionsInput",
};

/** Asks a root field that takes those arguments. Throws the first error. */
export async function askField<Result>(
  schema: GraphQLSchema,
  field: "patternQuery" | "explainPattern",
  selection: string,
  variables: JsonObject,
): Promise<Result> {
  const declared = Object.entries(ARGUMENTS).map(([name, type]) => `$${name}: ${type}`);
  const passed = Object.keys(ARGUMENTS).map((name) => `${name}: $${name}`);
  const document = parse(`query (${declared.join(", ")}) { ${field}(${passed.join(", ")}) { ${selection} } }`);
  const { data, errors } = await runOperation(schema, { document, variables });
  if (errors?.[0]) throw errors[0].originalError ?? errors[0];
  return data?.[field] as Result;
}
