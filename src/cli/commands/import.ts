import { Command } from "commander";
import { Connection } from "../../database/connection.js";
import { explainFailure } from "../../database/explain-failure.js";
import { describeImport, importFolder } from "../../import/index.js";
import { addDatabaseOptions, connectionSettings, type DatabaseOptions } from "../options.js";

export function importCommand(): Command {
  return addDatabaseOptions(new Command("import").description("load a data folder into an ArangoDB server"))
    .argument("<dir>", "a folder with one .jsonl, .json or .csv file per collection")
    .option("--overwrite", "replace what the folder's collections hold")
    .action(async (dir: string, options: DatabaseOptions & { overwrite?: boolean }) => {
      const connection = new Connection(connectionSettings(options));
      try {
        console.log(describeImport(await importFolder(connection, dir, { overwrite: options.overwrite })));
      } catch (error) {
        throw explainFailure(connection, error);
      } finally {
        connection.close();
      }
    });
}
