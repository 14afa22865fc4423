import { Command } from "commander";
import { diagnose } from "../../gateway/diagnose.js";
import { openSource } from "../../gateway/source.js";
import { untilStopped } from "../lifetime.js";
import { addSourceOptions, flag, gatewaySettings, wholeNumber } from "../options.js";
import { oneLine } from "../terminal.js";

/** The status with which a shell reports an interrupted command. */
const INTERRUPTED = 130;

export function doctorCommand(): Command {
  const doctor = new Command("doctor").description(
    "check a database's reach, login, version, rights, search indexes and edges",
  );
  return addSourceOptions(doctor)
    .addOption(flag("--catalog <file>", "check the collections of a pinned catalog"))
    .addOption(
      flag("--scan-timeout <seconds>", "how long the scan of one edge collection may take")
        .argParser(wholeNumber(1, 86_400))
        .default(60),
    )
    .action(async ({ scanTimeout }: { scanTimeout: number }, command: Command) => {
      const settings = gatewaySettings(command);
      const source = await openSource(settings.source);
      const stop = new AbortController();
      void untilStopped().then(() => {
        process.exitCode = INTERRUPTED;
        stop.abort();
      });
      const limits = { seconds: scanTimeout, signal: stop.signal };
      try {
        for await (const { level, topic, message, remedy } of diagnose(source.connection, settings, limits)) {
          console.log(`${level.padEnd(8)}${topic.padEnd(9)}${oneLine(message)}`);
          if (remedy) console.log(`${"".padEnd(17)}${oneLine(remedy)}`);
          if (level === "problem") process.exitCode = 1;
        }
      } finally {
        await source.close();
      }
    });
}
