import type { Grouping, Measure } from "./input.js";
import { type Match, valueOf } from "./match.js";
import { type Collation, compare, distinctBy, fingerprint, isNumber, sum } from "./values.js";

export interface Group {
  keys: unknown[];
  count: number;
  values: unknown[];
}

/** In no particular order. */
export function groupsOf(matches: Match[], { by, measures }: Grouping, collation: Collation): Group[] {
  const keysOf = (match: Match) => by.map((reference) => valueOf(match, reference));
  // With nothing to group by there is one group, even of no matches, as in SQL and Cypher.
  const byKeys = new Map<string, Match[]>(by.length === 0 ? [[fingerprint([]), []]] : []);
  for (const match of matches) {
    const keys = fingerprint(keysOf(match));
    byKeys.set(keys, [...(byKeys.get(keys) ?? []), match]);
  }
  return [...byKeys.values()].map((members) => ({
    keys: keysOf(members[0]),
    count: members.length,
    values: measures.map((measure) => measured(members, measure, collation)),
  }));
}

function measured(members: Match[], measure: Measure, collation: Collation): unknown {
  const values = members
    .map((match) => valueOf(match, measure.of))
    .filter((value) => value !== null)
    .sort((a, b) => compare(a, b, collation));
  const numbers = values.filter(isNumber);
  switch (measure.function) {
    case "COUNT_DISTINCT":
      return distinctBy(values, fingerprint).length;
    case "SUM":
      return sum(numbers);
    case "AVERAGE":
      return numbers.length > 0 ? sum(numbers) / numbers.length : null;
    case "MIN":
      return values.at(0) ?? null;
    case "MAX":
      return values.at(-1) ?? null;
  }
}
