import { execute, type ExecutionResult, type GraphQLSchema, locatedError } from "graphql";
import { badInput } from "../errors/gateway-error.js";
import { type Operation, variableProblems } from "./variable-problems.js";

/** Runs a validated operation. Variables that do not fit their types are reported like any other bad input. */
export async function runOperation(
  schema: GraphQLSchema,
  operation: Operation,
  contextValue?: unknown,
): Promise<ExecutionResult> {
  const { document, operationName, variables } = operation;
  const result = await execute({ schema, document, operationName, variableValues: variables, contextValue });
  if ("data" in result) return result;
  const problems = variableProblems(schema, operation);
  return problems.length > 0 ? { errors: [locatedError(badInput(problems), undefined)] } : result;
}
