import { Command } from "commander";
import { withGateway } from "../lifetime.js";
import { addSourceOptions, catalogFlag } from "../options.js";
import { printTypeScriptTypes } from "../typescript-types.js";

export function typesCommand(): Command {
  return addSourceOptions(new Command("types").description("print a graph's TypeScript types, for the client"))
    .addOption(catalogFlag())
    .action((_options: unknown, command: Command) =>
      withGateway(command, ({ catalog }) => console.log(printTypeScriptTypes(catalog))),
    );
}
