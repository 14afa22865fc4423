import type { Order } from "./input.js";
import { type Match, valueOf } from "./match.js";
import { type Collation, compare, firstDifference } from "./values.js";

/** The matches in order, with those that tie in one list: among them, any order is right. */
export function ranksOf(matches: Match[], orderBy: Order[], collation: Collation): Match[][] {
  const compareMatches = (a: Match, b: Match) =>
    firstDifference(
      orderBy.map((order) => (order.descending ? -1 : 1) * compare(valueOf(a, order), valueOf(b, order), collation)),
    );
  const ranks: Match[][] = [];
  for (const match of matches.toSorted(compareMatches)) {
    const last = ranks.at(-1);
    if (last && compareMatches(last[0], match) === 0) last.push(match);
    else ranks.push([match]);
  }
  return ranks;
}
