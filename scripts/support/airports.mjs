// A made-up graph with the collections of the air-routes data set, and the pieces of requests about it.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { range } from "./numbers.mjs";

export const ROUTES_PER_AIRPORT = 9;

export const airportId = (i) => `airports/a${i}`;
export const airport = (id, rest) => ({ id, collection: "airports", ...rest });
export const route = (source, target, rest) => ({ id: source + target, source, target, name: "routes", ...rest });

/** `args` is GraphQL text, such as `first: 10`. */
export function search(pattern, selection, args = "") {
  const query = `query ($pattern: PatternQueryInput!) { patternQuery(pattern: $pattern ${args}) { ${selection} } }`;
  return { query, variables: { pattern } };
}

export function lookup(ids, selection) {
  return { query: `query ($ids: [ID!]!) { vertices(ids: $ids) { ${selection} } }`, variables: { ids } };
}

/** Writes a data folder, the same each time, that lasts as long as the script. */
export function generateAirports(size) {
  const folder = mkdtempSync(join(tmpdir(), "airports-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const airports = range(size).map((i) => ({ _key: `a${i}`, code: `A${i}`, country: `C${i % 37}`, elev: i % 1009 }));
  const routes = range(size).flatMap((i) =>
    range(ROUTES_PER_AIRPORT).map((k) => ({
      _from: airportId(i),
      _to: airportId((i * 7 + 1 + k * 101) % size),
      dist: (i * 31 + k * 577) % 5000,
    })),
  );
  const graph = { name: "air", edgeDefinitions: [{ collection: "routes", from: ["airports"], to: ["airports"] }] };
  for (const [name, content] of Object.entries({ airports, routes, graph })) {
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(content));
  }
  return folder;
}
