export interface MonitoringSettings {
  /** Without a file, the log goes to standard error. */
  readonly logFile?: string;
  /** The queries of this fraction of requests are logged even if they are fast and succeed. */
  readonly logSampleRate: number;
  readonly logBindValues: boolean;
  readonly logStackTraces: boolean;
  readonly slowQueryMs: number;
  readonly slowQueriesKept: number;
  /** The retention is in seconds. */
  readonly slowQueryRetention: number;
  readonly adminToken?: string;
}

export const DEFAULT_MONITORING: MonitoringSettings = {
  logSampleRate: 0,
  logBindValues: false,
  logStackTraces: false,
  slowQueryMs: 1000,
  slowQueriesKept: 100,
  slowQueryRetention: 86_400,
};
