import type { Results } from "./api.js";
import { copyOf } from "./arguments.js";
import { type Chain, patternOf, type Place } from "./chain.js";
import type { Vertex } from "./documents.js";
import { groupsOf } from "./groups.js";
import { allMatches, type PatternQuery } from "./pattern-query.js";
import type { Order } from "./pattern.js";
import { elementOf, type Match, pathOf, placesOfPath, selectionOf } from "./reading.js";

export function resultsOf(
  run: PatternQuery,
  chain: Chain,
  orderBy?: readonly Order[],
  limit: number = Infinity,
): Results<Vertex> {
  const matches = (places: readonly Place[]): AsyncIterable<Match> =>
    allMatches(run, patternOf(chain), places.map(selectionOf).join(" "), orderBy);

  async function* elements(): AsyncGenerator<Vertex> {
    const seen = new Set<string>();
    for await (const match of matches([chain.at])) {
      const element = elementOf(match, chain.at);
      if (seen.has(element._id)) continue;
      seen.add(element._id);
      yield element;
    }
  }

  return {
    [Symbol.asyncIterator]: () => upTo(limit, elements()),
    toArray: () => collected(upTo(limit, elements())),
    toPattern: () => copyOf(patternOf(chain)),
    limit(count) {
      if (!Number.isInteger(count) || count < 0) throw new TypeError("limit takes a whole number, 0 or more.");
      return resultsOf(run, chain, orderBy, Math.min(limit, count));
    },
    async count() {
      const [all] = await groupsOf(run, chain, {});
      return Math.min(all?.count ?? 0, limit);
    },
    async paths() {
      const places = placesOfPath([...chain.trail, chain.at]);
      return (await collected(upTo(limit, matches(places)))).map((match) => pathOf(match, places));
    },
  };
}

/** Asks for nothing past the last item, which might cost a page. */
async function* upTo<T>(limit: number, items: AsyncIterable<T>): AsyncGenerator<T> {
  let left = limit;
  if (left === 0) return;
  for await (const item of items) {
    yield item;
    if (--left === 0) return;
  }
}

async function collected<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}
