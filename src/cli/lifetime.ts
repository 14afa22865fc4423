import type { Command } from "commander";
import { Gateway } from "../gateway/gateway.js";
import { gatewaySettings } from "./options.js";

/** Opens the graph that the command's flags name, and closes it whatever happens. */
export async function withGateway(command: Command, use: (gateway: Gateway) => Promise<void> | void): Promise<void> {
  const gateway = await Gateway.open(gatewaySettings(command));
  try {
    await use(gateway);
  } finally {
    await gateway.close();
  }
}

/** Resolves at the first SIGINT or SIGTERM. A second one ends the process at once. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off("SIGINT", stop).off("SIGTERM", stop);
      resolve();
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
}
