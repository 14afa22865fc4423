import { Command } from "commander";
import { Connection } from "../../database/connection.js";
import { startEngine } from "../../embedded/index.js";
import { importFolder } from "../../import/index.js";
import { untilStopped } from "../lifetime.js";
import { flag, portFlag, wholeNumber } from "../options.js";

interface EmbeddedOptions {
  readonly data?: string;
  readonly port: number;
  readonly requireWith?: boolean;
  readonly shuffle?: number;
}

export function embeddedCommand(): Command {
  return new Command("embedded")
    .description("run the in-memory stand-in for ArangoDB alone, on loopback, with no login")
    .addOption(flag("--data <dir>", "a data folder to load into _system"))
    .addOption(portFlag(8529))
    .addOption(flag("--require-with", "refuse a traversal that lacks WITH, as a cluster does"))
    .addOption(flag("--shuffle <seed>", "vary every order that AQL leaves open").argParser(wholeNumber(0)))
    .action(async ({ data, port, requireWith, shuffle }: EmbeddedOptions) => {
      const engine = await startEngine({ port, requireWith, shuffleSeed: shuffle }, async (url) => {
        const connection = new Connection({ url });
        if (data) await importFolder(connection, data).finally(() => connection.close());
      });
      const stopped = untilStopped();
      console.log(`The embedded engine is at ${engine.url}. It keeps nothing on disk.`);
      await stopped;
      await engine.close();
    });
}
