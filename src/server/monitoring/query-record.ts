import { abridged, truncated } from "../../errors/abridged.js";
import type { QueryEvent } from "../../graphql/context.js";
import type { Identity } from "./identity.js";

/** An origin identifies the request that a line of the log belongs to. */
export interface Origin extends Partial<Identity> {
  readonly operation?: string;
}

/** A record is one AQL query, as the log and `/slow-queries` show it. */
export interface QueryRecord extends Origin, Pick<QueryEvent, "purpose" | "roundTrips" | "outcome"> {
  readonly shape?: string;
  readonly aql: string;
  readonly bindVars?: QueryEvent["bindVars"];
  readonly durationMs: number;
  readonly peakMemoryBytes?: number;
  readonly documentsRead?: number;
  readonly cached?: boolean;
}

const LONGEST_SHAPE = 2000;
const LONGEST_AQL = 16_000;
const LONGEST_BIND_VARS = 16_000;

/** Where the values are too long together, the start of their JSON text stands for them. */
function boundedValues(bindVars: QueryEvent["bindVars"]): QueryRecord["bindVars"] {
  const json = JSON.stringify(bindVars);
  return json.length > LONGEST_BIND_VARS ? { "…": truncated(json, LONGEST_BIND_VARS) } : bindVars;
}

export function queryRecord(origin: Origin, event: QueryEvent, withBindValues: boolean): QueryRecord {
  const { stats } = event;
  return {
    ...origin,
    purpose: event.purpose,
    shape: event.shape && abridged(event.shape(), LONGEST_SHAPE),
    aql: truncated(event.query, LONGEST_AQL),
    bindVars: withBindValues ? boundedValues(event.bindVars) : undefined,
    durationMs: Math.round(event.seconds * 100_000) / 100,
    roundTrips: event.roundTrips,
    peakMemoryBytes: stats?.peakMemoryUsage,
    // A cached answer carries the figures of the run that made it.
    documentsRead: stats && (stats.cached ? 0 : stats.scannedFull + stats.scannedIndex),
    cached: stats?.cached,
    outcome: event.outcome,
  };
}
