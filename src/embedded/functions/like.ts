import type { Clock } from "./function.js";

/** Matches without a regular expression, which many `%` would make exponential. */
export function like(text: string, pattern: string, clock: Clock): boolean {
  const characters = [...text];
  const parts = pattern.match(/\\[%_\\]|[^]/gu) ?? [];
  let part = 0;
  let retryPart = -1;
  let retryAt = 0;
  for (let at = 0; at < characters.length;) {
    clock.spend(1);
    const next = parts[part];
    if (next === "%") [retryPart, retryAt] = [++part, at];
    else if (next === "_" || next?.replace(/^\\(?=.)/, "") === characters[at]) [part, at] = [part + 1, at + 1];
    else if (retryPart >= 0) [part, at] = [retryPart, ++retryAt];
    else return false;
  }
  return parts.slice(part).every((rest) => rest === "%");
}
