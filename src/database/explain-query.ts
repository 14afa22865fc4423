import type { JsonObject } from "../json/json.js";
import type { Connection } from "./connection.js";
import { type AqlQuery, optimizerOptions, type QuerySettings } from "./run-query.js";

export interface ServerPlan {
  readonly estimatedCost: number;
  readonly rules: readonly string[];
  readonly nodes: readonly JsonObject[];
}

/** This is ArangoDB's own default. With the gateway's default of 1, the server would consider only one plan. */
const PLANS_TO_COMPARE = 128;

/** Returns the plan that the server would run, or all that it would consider. It runs nothing. */
export async function explainQuery(
  connection: Connection,
  { query, bindVars }: AqlQuery,
  settings: QuerySettings,
  allPlans: boolean,
): Promise<ServerPlan[]> {
  const maxPlans = settings.maxPlans ?? (allPlans ? PLANS_TO_COMPARE : undefined);
  const { plan, plans } = await connection.request<{ plan: ServerPlan; plans?: ServerPlan[] }>({
    method: "POST",
    path: "/_api/explain",
    isRepeatable: true,
    signal: settings.signal,
    onBytes: settings.onBytes,
    isComplete: ({ plan, plans }) => Boolean(plan ?? plans),
    body: { query, bindVars, options: { ...optimizerOptions({ ...settings, maxPlans }), allPlans } },
  });
  return plans ?? [plan];
}
