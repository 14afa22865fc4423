import type { SearchInput } from "./input.js";
import { warnOfLikelyMistakes } from "./likely-mistakes.js";
import { enforce } from "./limits.js";
import type { Search } from "./pattern.js";
import { readPattern } from "./read-pattern.js";
import type { Reading } from "./reading.js";

const DEFAULT_PAGE_SIZE = 100;

/** Throws `BAD_USER_INPUT` with every problem, or returns the search and leaves its warnings in `reading`. */
export function readSearch(input: SearchInput, reading: Reading): Search {
  const { limits } = reading;
  const pattern = readPattern(input.pattern, "pattern", reading);
  if (input.first != null && input.maxPaths != null) {
    reading.problem("maxPaths", "maxPaths is another name for first. Give only one of the two.");
  }
  reading.throwIfFaulty();

  const wantsAll = input.maxPaths != null && input.maxPaths <= 0;
  const first = wantsAll
    ? limits.maxPageSize
    : (input.first ?? input.maxPaths ?? Math.min(DEFAULT_PAGE_SIZE, limits.maxPageSize));
  enforce(limits, "maxPageSize", first, input.first == null ? "maxPaths" : "first");
  warnOfLikelyMistakes(pattern, reading);
  const maxStartNodes = input.maxStartNodes != null && input.maxStartNodes > 0 ? input.maxStartNodes : undefined;
  return { pattern, first, wantsAll, maxStartNodes };
}
