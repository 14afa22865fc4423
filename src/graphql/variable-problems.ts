import {
  coerceInputValue,
  type DocumentNode,
  getOperationAST,
  type GraphQLSchema,
  isInputType,
  isNonNullType,
  Kind,
  typeFromAST,
  visit,
} from "graphql";
import type { Problem } from "../errors/gateway-error.js";

const MOST_PROBLEMS = 100;

export interface Operation {
  readonly document: DocumentNode;
  readonly operationName?: string | null;
  readonly variables?: Readonly<Record<string, unknown>> | null;
}

/** Why GraphQL could not coerce the variables, with paths that start at the argument that each is passed as. */
export function variableProblems(schema: GraphQLSchema, { document, operationName, variables }: Operation): Problem[] {
  const argumentOf = new Map<string, string>();
  visit(document, {
    Argument({ name, value }) {
      if (value.kind === Kind.VARIABLE) argumentOf.set(value.name.value, name.value);
    },
  });

  const problems: Problem[] = [];
  for (const definition of getOperationAST(document, operationName)?.variableDefinitions ?? []) {
    const name = definition.variable.name.value;
    const root = argumentOf.get(name) ?? name;
    const type = typeFromAST(schema, definition.type);
    if (!isInputType(type)) continue;
    if (variables && Object.hasOwn(variables, name)) {
      try {
        coerceInputValue(variables[name], type, (path, _value, error) => {
          // Each problem costs a search for suggestions, and throwing is the only way to stop the coercion.
          if (problems.length >= MOST_PROBLEMS) throw error;
          problems.push({ path: [root, ...path].join("."), message: error.message });
        });
      } catch (error) {
        if (problems.length < MOST_PROBLEMS) throw error;
        break;
      }
    } else if (isNonNullType(type) && !definition.defaultValue) {
      problems.push({ path: root, message: `The variable "$${name}" of type "${type.toString()}" was not given.` });
    }
  }
  return problems;
}
