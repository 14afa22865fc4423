import {
  type DocumentNode,
  getOperationAST,
  type GraphQLSchema,
  isInputType,
  Kind,
  typeFromAST,
  valueFromAST,
  visit,
} from "graphql";
import type { Problem } from "../errors/gateway-error.js";
import { coerceValues, type Declaration } from "./coerce-values.js";

export interface Operation {
  readonly document: DocumentNode;
  readonly operationName?: string | null;
  readonly variables?: Readonly<Record<string, unknown>> | null;
}

/** Tells why GraphQL could not coerce the variables. Each path starts at the argument that its variable is passed as. */
export function variableProblems(schema: GraphQLSchema, { document, operationName, variables }: Operation): Problem[] {
  const argumentOf = new Map<string, string>();
  visit(document, {
    Argument({ name, value }) {
      if (value.kind === Kind.VARIABLE) argumentOf.set(value.name.value, name.value);
    },
  });

  const definitions = getOperationAST(document, operationName)?.variableDefinitions ?? [];
  const declarations = definitions.flatMap((definition): Declaration[] => {
    const name = definition.variable.name.value;
    const type = typeFromAST(schema, definition.type);
    if (!isInputType(type)) return [];
    return [{ name, type, defaultValue: valueFromAST(definition.defaultValue, type), path: argumentOf.get(name) }];
  });
  return coerceValues(declarations, variables ?? {}).problems;
}
