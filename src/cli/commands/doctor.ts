import { Command } from "commander";
import { diagnose } from "../../gateway/diagnose.js";
import { openSource } from "../../gateway/source.js";
import { addSourceOptions, gatewaySettings } from "../options.js";
import { oneLine } from "../terminal.js";

export function doctorCommand(): Command {
  const doctor = new Command("doctor").description("check a database's reach, login, version, rights and edges");
  return addSourceOptions(doctor).action(async (_options: unknown, command: Command) => {
    const settings = gatewaySettings(command);
    const source = await openSource(settings.source);
    try {
      for await (const { level, topic, message, remedy } of diagnose(source.connection, settings)) {
        console.log(`${level.padEnd(8)}${topic.padEnd(9)}${oneLine(message)}`);
        if (remedy) console.log(`${"".padEnd(17)}${remedy}`);
        if (level === "problem") process.exitCode = 1;
      }
    } finally {
      await source.close();
    }
  });
}
