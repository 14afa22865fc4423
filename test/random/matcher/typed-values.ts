import type { AttributeType, Reference } from "./input.js";
import { isNumber } from "./values.js";

const DAY = 86_400_000;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d(?::\d\d)?)?)?$/;
const DECIMAL = /^ *[+-]?\d+(\.\d+)?([eE][+-]?\d\d?)? *$/;

/** NaN for what is no date, so that every relation fails. */
export function instantOf(value: unknown): number {
  if (isNumber(value)) return Math.trunc(value);
  const parts = typeof value === "string" && DATE.exec(value);
  if (!parts) return NaN;
  const [, day, time = "00:00", zone = "Z"] = parts;
  return Date.parse(`${day}T${time}${zone.length === 3 ? `${zone}:00` : zone}`);
}

export const dayOf = (value: unknown) => Math.floor(instantOf(value) / DAY);

export const isDateType = (type?: AttributeType) => type === "DATE" || type === "DATETIME";

const orNull = (number: number) => (Number.isNaN(number) ? null : number);

/** The value as a reference with this `attributeType` reads it. Dates become epoch milliseconds. */
export function readAs(type: AttributeType | undefined, value: unknown): unknown {
  switch (type) {
    case undefined:
      return value;
    case "DATETIME":
      return orNull(instantOf(value));
    case "DATE":
      return orNull(dayOf(value) * DAY);
    case "NUMBER":
      return isNumber(value) || (typeof value === "string" && DECIMAL.test(value)) ? Number(value) : null;
    case "TEXT":
      return isNumber(value) || typeof value === "string" ? String(value) : null;
    case "BOOLEAN":
      return typeof value === "boolean" ? value : null;
  }
}

/** What `readAs` gave, as a group shows it. A sum of dates stays a number. */
export function shownAs({ attributeType: type, along }: Reference, value: unknown): unknown {
  if (value === null || along === "SUM" || !isDateType(type)) return value;
  const instant = new Date(value as number).toISOString();
  return type === "DATE" ? instant.slice(0, 10) : instant;
}
