import type { Logger } from "pino";
import { openLog } from "./log.js";
import { Metrics } from "./metrics.js";
import { DEFAULT_MONITORING, type MonitoringSettings } from "./settings.js";
import { SlowQueries } from "./slow-queries.js";

/** A monitor holds what one server records about its own work. */
export interface Monitor {
  readonly settings: MonitoringSettings;
  readonly log: Logger;
  readonly metrics: Metrics;
  /** Slow queries are kept only if someone can read them. */
  readonly slowQueries?: SlowQueries;
}

export function openMonitor(given: Partial<MonitoringSettings> = {}): Monitor {
  const settings = { ...DEFAULT_MONITORING, ...given };
  const { logFile, adminToken, slowQueriesKept, slowQueryRetention } = settings;
  return {
    settings,
    log: openLog(logFile),
    metrics: new Metrics(),
    slowQueries: adminToken ? new SlowQueries(slowQueriesKept, slowQueryRetention) : undefined,
  };
}
