import { type Command, InvalidArgumentError } from "commander";
import { DEFAULT_MONITORING, type MonitoringSettings } from "../server/monitoring/settings.js";
import { flag, isOn, wholeNumber } from "./options.js";

function share(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 1.");
}

export function addMonitoringOptions(command: Command): Command {
  const options = [
    flag("--log-file <file>", "append the log to this file (default: standard error)"),
    flag("--log-sample-rate <share>", "log all queries of this share of requests; slow and failed ones always are")
      .argParser(share)
      .default(DEFAULT_MONITORING.logSampleRate),
    flag("--log-bind-values", "show callers' values in the log and in /slow-queries"),
    flag("--log-stack-traces", "show in the log where an unexpected error arose"),
    flag("--slow-query-ms <number>", "a query that takes this long is slow; with 0, every query is")
      .argParser(wholeNumber(0, 86_400_000))
      .default(DEFAULT_MONITORING.slowQueryMs),
    flag("--slow-queries-kept <number>", "the most queries that /slow-queries lists")
      .argParser(wholeNumber(1, 10_000))
      .default(DEFAULT_MONITORING.slowQueriesKept),
    flag("--slow-query-retention <seconds>", "how long /slow-queries lists a query")
      .argParser(wholeNumber(1, 31_536_000))
      .default(DEFAULT_MONITORING.slowQueryRetention),
    flag("--admin-token <text>", "open /slow-queries to this bearer token; the variable keeps it out of process lists"),
  ];
  for (const option of options) command.addOption(option.helpGroup("Log:"));
  return command;
}

export function monitoringSettings(command: Command): MonitoringSettings {
  const options = command.opts<MonitoringSettings>();
  // Not in a parser, since commander would print the token with the complaint.
  if (/[^!-~]/.test(options.adminToken ?? ""))
    throw new Error("--admin-token must fit an HTTP header: give printable ASCII with no spaces.");
  return {
    logFile: options.logFile || undefined,
    logSampleRate: options.logSampleRate,
    logBindValues: isOn(command, "logBindValues"),
    logStackTraces: isOn(command, "logStackTraces"),
    slowQueryMs: options.slowQueryMs,
    slowQueriesKept: options.slowQueriesKept,
    slowQueryRetention: options.slowQueryRetention,
    adminToken: options.adminToken || undefined,
  };
}
