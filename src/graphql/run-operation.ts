import {
  execute,
  type ExecutionArgs,
  type ExecutionResult,
  getOperationAST,
  type GraphQLError,
  type GraphQLSchema,
  locatedError,
  OperationTypeNode,
} from "graphql";
import { buildExecutionContext } from "graphql/execution/execute.js";
import { badInput } from "../errors/gateway-error.js";
import { Execution } from "./execution.js";
import { type Operation, variableProblems } from "./variable-problems.js";

/** Runs a validated operation. Variables that do not fit their types are reported like any other bad input. */
export async function runOperation(
  schema: GraphQLSchema,
  operation: Operation,
  contextValue?: unknown,
): Promise<ExecutionResult> {
  const { document, operationName, variables } = operation;
  const result = await run({ schema, document, operationName, variableValues: variables, contextValue });
  if ("data" in result) return result.errors ? { ...result, errors: withoutEchoes(result.errors) } : result;
  const problems = variableProblems(schema, operation);
  return problems.length > 0 ? { errors: [locatedError(badInput(problems), undefined)] } : result;
}

function run(args: ExecutionArgs): ExecutionResult | Promise<ExecutionResult> {
  if (getOperationAST(args.document, args.operationName)?.operation !== OperationTypeNode.QUERY) return execute(args);
  const context = buildExecutionContext(args);
  return "schema" in context ? new Execution(context).run() : { errors: context };
}

const MOST_ECHOES = 20;

/** A spent budget or a failed batch fails thousands of fields for one cause. */
function withoutEchoes(errors: readonly GraphQLError[]): GraphQLError[] {
  const echoes = new Map<unknown, number>();
  return errors.filter((error) => {
    const cause = error.originalError ?? error;
    const earlier = echoes.get(cause) ?? 0;
    echoes.set(cause, earlier + 1);
    return earlier < MOST_ECHOES;
  });
}
