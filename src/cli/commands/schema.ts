import { Command } from "commander";
import { printSchema } from "graphql";
import { withGateway } from "../lifetime.js";
import { addSourceOptions } from "../options.js";

export function schemaCommand(): Command {
  return addSourceOptions(new Command("schema").description("print the GraphQL schema of a graph")).action(
    (_options: unknown, command: Command) => withGateway(command, ({ schema }) => console.log(printSchema(schema))),
  );
}
