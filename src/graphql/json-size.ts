/** A character takes more than one byte in JSON if it is escaped, or is not ASCII. */
const WIDE = /[^ !#-[\]-~]/;
/** An error in a value's place is written into the response's `errors`. */
const BYTES_PER_ERROR = 200;

/** Counts the bytes that a leaf's value takes in a response. */
export function jsonSize(value: unknown): number {
  if (typeof value === "string" && !WIDE.test(value)) return value.length + 2;
  if (typeof value === "number" || typeof value === "boolean") return String(value).length;
  if (value === null || value === undefined) return "null".length;
  if (value instanceof Error) return BYTES_PER_ERROR;
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + jsonSize(item) + 1, 1);
  return Buffer.byteLength(JSON.stringify(value));
}
