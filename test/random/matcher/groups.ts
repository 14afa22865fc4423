import type { Grouping, Measure } from "./input.js";
import { type Match, relates, storedValueOf, valueOf } from "./match.js";
import { readAs, shownAs } from "./typed-values.js";
import { type Collation, compare, distinctBy, fingerprint, firstDifference, isNumber, sum } from "./values.js";

export interface Group {
  keys: unknown[];
  count: number;
  values: unknown[];
}

/** What a group is ordered and tested by, and what it shows for that. */
interface Measured {
  value: unknown;
  shown: unknown;
}

/** The groups that pass `having`, in their order. */
export function groupsOf(matches: Match[], grouping: Grouping, collation: Collation): Group[] {
  const { by, measures, having = [], orderBy = [{ descending: true }] } = grouping;
  const keysOf = (match: Match) => by.map((reference) => valueOf(match, reference));
  // With nothing to group by there is one group, even of no matches, as in SQL and Cypher.
  const byKeys = new Map<string, Match[]>(by.length === 0 ? [[fingerprint([]), []]] : []);
  for (const match of matches) {
    const keys = fingerprint(keysOf(match));
    byKeys.set(keys, [...(byKeys.get(keys) ?? []), match]);
  }
  const groups = [...byKeys.values()].map((members) => ({
    keys: keysOf(members[0]),
    count: members.length,
    measured: measures.map((measure) => measured(members, measure, collation)),
  }));

  const at = (group: (typeof groups)[number], { key, measure }: { key?: number; measure?: number }) =>
    key !== undefined ? group.keys[key] : measure !== undefined ? group.measured[measure].value : group.count;
  const typeOf = (measure?: Measure) =>
    measure?.function === "MIN" || measure?.function === "MAX" ? measure.of.attributeType : "NUMBER";
  return groups
    .filter((group) =>
      having.every((test) =>
        relates(at(group, test), test.comparator, readAs(typeOf(measures[test.measure ?? -1]), test.value), collation),
      ),
    )
    .sort((a, b) =>
      firstDifference([
        ...orderBy.map((order) => (order.descending ? -1 : 1) * compare(at(a, order), at(b, order), collation)),
        compare(a.keys, b.keys, collation),
      ]),
    )
    .map(({ keys, count, measured }) => ({
      keys: keys.map((key, i) => shownAs(by[i], key)),
      count,
      values: measured.map(({ shown }) => shown),
    }));
}

function measured(members: Match[], { function: name, of }: Measure, collation: Collation): Measured {
  const pairs = members
    .map((match) => [valueOf(match, of), storedValueOf(match, of)])
    .filter(([value]) => value !== null)
    .sort((a, b) => compare(a, b, collation));
  const values = pairs.map(([value]) => value);
  const distinct = distinctBy(values, fingerprint);
  const numbers = values.filter(isNumber);
  const plain = (value: unknown) => ({ value, shown: value });
  switch (name) {
    case "COUNT":
      return plain(values.length);
    case "COUNT_DISTINCT":
      return plain(distinct.length);
    case "COLLECT":
      return { value: distinct, shown: distinct.map((value) => shownAs(of, value)) };
    case "SUM":
      return plain(sum(numbers));
    case "AVERAGE":
      return plain(numbers.length > 0 ? sum(numbers) / numbers.length : null);
    case "MIN":
    case "MAX": {
      const [value, stored] = pairs.at(name === "MIN" ? 0 : -1) ?? [null, null];
      // What is worked out along a walk is stored nowhere.
      return { value, shown: of.along ? shownAs(of, value) : stored };
    }
  }
}
