import { Command } from "commander";
import { sdlOf } from "../../graphql/federation.js";
import { withGateway } from "../lifetime.js";
import { addSchemaOptions, addSourceOptions } from "../options.js";

export function schemaCommand(): Command {
  return addSchemaOptions(
    addSourceOptions(new Command("schema").description("print the GraphQL schema of a graph")),
  ).action((_options: unknown, command: Command) => withGateway(command, ({ schema }) => console.log(sdlOf(schema))));
}
