import { GatewayError } from "../../errors/gateway-error.js";
import type { Limits } from "../../pattern/limits.js";

/** The limits that only a server has. Each one's flag is its name in kebab case. */
export const DOOR_LIMITS = {
  maxBody: { default: 1024 * 1024, least: 1, most: 2 ** 28, counts: "bytes of a request's body" },
  // graphql-js recurses once or more for each level.
  maxNesting: { default: 100, least: 1, most: 500, counts: "levels of brackets and fragments" },
  maxTokens: { default: 100_000, least: 1, most: 2 ** 28, counts: "tokens of a query, or values in its arguments" },
  maxSelections: { default: 10_000, least: 1, most: 2 ** 28, counts: "selections, with fragments written out" },
  maxRunning: { default: 64, least: 1, most: 100_000, counts: "requests that run at once" },
  maxWaiting: { default: 256, least: 0, most: 100_000, counts: "requests that wait for their turn" },
} as const;

export type DoorLimitName = keyof typeof DOOR_LIMITS;
export type DoorLimits = Readonly<Record<DoorLimitName, number>>;
export type ServerLimits = DoorLimits & Limits;

export const DOOR_LIMIT_NAMES = Object.keys(DOOR_LIMITS) as DoorLimitName[];
export const DEFAULT_DOOR_LIMITS = Object.fromEntries(
  DOOR_LIMIT_NAMES.map((name) => [name, DOOR_LIMITS[name].default]),
) as DoorLimits;

export function doorFlagOf(name: DoorLimitName): string {
  return `--max-${name.slice("max".length).toLowerCase()}`;
}

export function pastLimit(limits: DoorLimits, name: DoorLimitName): string {
  return `Past the limit of ${limits[name]} ${DOOR_LIMITS[name].counts} (${doorFlagOf(name)}).`;
}

/** `why` says how the amount was counted, where a client could not tell. */
export function enforceAtDoor(limits: DoorLimits, name: DoorLimitName, amount: number, why?: string): void {
  if (amount > limits[name]) throw new GatewayError("LIMIT_EXCEEDED", pastLimit(limits, name) + (why ? ` ${why}` : ""));
}
