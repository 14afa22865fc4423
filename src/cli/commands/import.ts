import { Command } from "commander";
import { describeImport, importFolder, type ImportOptions } from "../../import/index.js";
import { withConnection } from "../lifetime.js";
import { addDatabaseOptions } from "../options.js";
import { withProgressLine } from "../progress-line.js";

export function importCommand(): Command {
  return addDatabaseOptions(new Command("import").description("load a data folder into an ArangoDB server"))
    .argument("<dir>", "a folder with one JSON, JSON Lines, CSV or TSV file per collection, or an arangodump")
    .option("--overwrite", "empty the collections that have a file first, and replace a graph of the same name")
    .option("--dry-run", "check the files and the database, say what would happen, and write nothing")
    .action((dir: string, { overwrite, dryRun }: ImportOptions, command: Command) =>
      withConnection(command, async (connection) => {
        const summary = await withProgressLine((onProgress) =>
          importFolder(connection, dir, { overwrite, dryRun, onProgress }),
        );
        console.log(describeImport(summary));
      }),
    );
}
