import CodeMirror from "codemirror";
import "codemirror-graphql/esm/variables/lint.js";
import { type GraphQLSchema, isInputObjectType, isScalarType, isSpecifiedScalarType } from "graphql";

type Linter = (...args: unknown[]) => { readonly message: string }[];

const LINTER = "graphql-variables";
const lint = (CodeMirror as unknown as { lint: Record<typeof LINTER, Linter> }).lint[LINTER];

/** The linter takes a default of `false` or 0 for none, and allows no list or object for a custom scalar. */
function isFalseMark(schema: GraphQLSchema, message: string): boolean {
  const [, name = "", field] =
    /^Object of type "(\w+)" is missing required field "(\w+)"/.exec(message) ??
    /^Expected value of type "(\w+)"/.exec(message) ??
    [];
  const type = schema.getType(name);
  if (field) return isInputObjectType(type) && type.getFields()[field]?.defaultValue !== undefined;
  return isScalarType(type) && !isSpecifiedScalarType(type);
}

/** Keeps GraphiQL from marking variables that this schema accepts. */
export function dropFalseMarks(schema: GraphQLSchema): void {
  const mended: Linter = (...args) => lint(...args).filter(({ message }) => !isFalseMark(schema, message));
  CodeMirror.registerHelper("lint", LINTER, mended);
}
