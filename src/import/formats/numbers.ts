/** Whether this is a whole number, such as a 19-digit id, that a double would round. */
export function isLongInteger(text: string): boolean {
  return /^-?[1-9]\d{15,}$/.test(text) && !Number.isSafeInteger(Number(text));
}

/** The number that a cell spells as JSON would. `007` and `+49` are codes, not numbers. */
export function numberIn(text: string): number | undefined {
  if (!/^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(text) || isLongInteger(text)) return undefined;
  const number = Number(text);
  return Number.isFinite(number) ? number : undefined;
}
