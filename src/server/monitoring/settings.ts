export interface MonitoringSettings {
  /** Standard error, if there is none. */
  readonly logFile?: string;
  /** The share of requests whose queries are logged even if they are fast and succeed. */
  readonly logSampleRate: number;
  readonly logBindValues: boolean;
  readonly logStackTraces: boolean;
  readonly slowQueryMs: number;
  readonly slowQueriesKept: number;
  /** In seconds. */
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
