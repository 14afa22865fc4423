import fc from "fast-check";
import { weighted } from "../generators/chance.js";
import { keptOf } from "../matcher/distinct.js";
import { findMatches, TooMuchWork } from "../matcher/find-matches.js";
import type { Question } from "../matcher/input.js";
import type { Match } from "../matcher/match.js";
import type { Collections } from "../matcher/stored-graph.js";
import { byteOrder, type Collation } from "../matcher/values.js";

/** Well within one page. Larger answers take longer and show nothing new. */
export const MOST_MATCHES = 300;
const BUDGET = 20_000;

/** The fewest matches for which to ask. Empty answers prove little, so three in four of them are passed over. */
export const fewestMatches = weighted([1, fc.constant(0)], [3, fc.constant(1)]);

/** The matcher's matches, or undefined where they are too few or too many. */
export function matchesIfWorthAsking(
  collections: Collections,
  question: Question,
  { fewest, collation = byteOrder }: { fewest: number; collation?: Collation },
): Match[] | undefined {
  try {
    const matches = findMatches(collections, question, { collation, budget: BUDGET });
    return matches.length >= fewest && matches.length <= MOST_MATCHES
      ? keptOf(matches, question, collation)
      : undefined;
  } catch (error) {
    if (error instanceof TooMuchWork) return undefined;
    throw error;
  }
}
