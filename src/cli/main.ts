#!/usr/bin/env node
import { Command } from "commander";
import { GatewayError } from "../errors/gateway-error.js";
import { cacheCommand } from "./commands/cache.js";
import { catalogCommand } from "./commands/catalog.js";
import { doctorCommand } from "./commands/doctor.js";
import { embeddedCommand } from "./commands/embedded.js";
import { importCommand } from "./commands/import.js";
import { queryCommand } from "./commands/query.js";
import { schemaCommand } from "./commands/schema.js";
import { serveCommand } from "./commands/serve.js";
import { oneLine } from "./terminal.js";
import { VERSION } from "./version.js";

function messagesOf(error: unknown): string[] {
  if (error instanceof GatewayError && error.extensions.problems) {
    return error.extensions.problems.map(({ path, message }) => `${path}: ${message}`);
  }
  const { code, message } = error as NodeJS.ErrnoException;
  return [code === "EADDRINUSE" ? `The port is taken (${message}). Choose another with --port.` : message];
}

const program = new Command("pattern-gateway")
  .description("Ask an ArangoDB graph a question from GraphQL.")
  .version(VERSION);
for (const command of [
  serveCommand(),
  queryCommand(),
  importCommand(),
  schemaCommand(),
  catalogCommand(),
  cacheCommand(),
  doctorCommand(),
  embeddedCommand(),
])
  program.addCommand(command);

// A reader such as `head` that has seen enough is no failure.
process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  if (code !== "EPIPE") console.error(`error: The output cannot be written (${message}).`);
  process.exit(code === "EPIPE" ? 0 : 1);
});

program.parseAsync().catch((error: unknown) => {
  for (const message of messagesOf(error)) console.error(`error: ${oneLine(message)}`);
  process.exitCode = 1;
});
