import { Command } from "commander";
import { describeImport, importFolder } from "../../import/index.js";
import { withConnection } from "../lifetime.js";
import { addDatabaseOptions } from "../options.js";

export function importCommand(): Command {
  return addDatabaseOptions(new Command("import").description("load a data folder into an ArangoDB server"))
    .argument("<dir>", "a folder with one .jsonl, .json or .csv file per collection")
    .option("--overwrite", "replace what the folder's collections hold")
    .action((dir: string, { overwrite }: { overwrite?: boolean }, command: Command) =>
      withConnection(command, async (connection) =>
        console.log(describeImport(await importFolder(connection, dir, { overwrite }))),
      ),
    );
}
