export const DAY = 86_400_000;

/** AQL's date functions take only the years 0 to 9999. */
export const EARLIEST = -62_167_219_200_000;
export const LATEST = 253_402_300_799_999;

export interface Moment {
  readonly milliseconds: number;
  readonly hasTime: boolean;
}

const ISO_8601 = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?\s?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Reads epoch milliseconds or an ISO 8601 date. It is done here because ArangoDB takes "7" and February 31 for dates. */
export function parseMoment(value: unknown): Moment | undefined {
  if (typeof value === "number") {
    return value >= EARLIEST && value <= LATEST ? { milliseconds: Math.trunc(value), hasTime: true } : undefined;
  }
  const parts = typeof value === "string" ? ISO_8601.exec(value.trim()) : null;
  if (!parts) return undefined;
  const [, date, time, seconds = "00", fraction = "", zone = "Z"] = parts;
  const local = `${date}T${time ?? "00:00"}:${seconds}.${fraction.padEnd(3, "0").slice(0, 3)}`;
  if (new Date(`${local}Z`).toJSON() !== `${local}Z`) return undefined;
  const offset = zone.length === 1 ? "Z" : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}`;
  const milliseconds = Date.parse(local + offset);
  return Number.isNaN(milliseconds) ? undefined : { milliseconds, hasTime: time !== undefined };
}

/** Tells whether a date condition can read this stored text. */
export function isStoredDate(text: string): boolean {
  return /^\d/.test(text) && parseMoment(text) !== undefined;
}

/** The minutes by which a time in text is ahead of UTC. Undefined for a text that has no time. */
export function offsetOf(text: string): number | undefined {
  const [, , time, , , zone = "Z"] = ISO_8601.exec(text) ?? [];
  if (time === undefined) return undefined;
  const minutes = Number(zone.slice(1, 3)) * 60 + (zone.length > 3 ? Number(zone.slice(-2)) : 0);
  return zone.startsWith("-") ? -minutes : minutes;
}
