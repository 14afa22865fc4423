// A graph against one of ten times its size.
import assert from "node:assert/strict";
import { search } from "../scripts/support/airports.mjs";
import { drawn } from "./patterns/drawn.mjs";
import { dataOf } from "./support/client.mjs";
import { withDatabase } from "./support/database.mjs";
import { followers } from "./support/graphs.mjs";
import { rounded, target } from "./support/report.mjs";
import { sideBySide } from "./support/timing.mjs";

const user = (number) => ["users", { handle: `user-${number}` }];
const PAGES = {
  "two hops from a user": drawn({ a: user(5000), b: "users", c: "users" }, ["a follows b", "b follows c"]),
  "two hops to the largest hub": drawn({ a: "users", b: "users", c: user(0) }, ["a follows b", "b follows c"]),
};

async function compare(small, large) {
  const gateways = { small: await small.startGateway(), large: await large.startGateway() };
  const both = (figure) => ({ "100,000 edges": rounded(figure("small")), "1,000,000 edges": rounded(figure("large")) });
  const table = { "load ms": both((size) => ({ small, large })[size].loadMs) };
  if (small.bytes) table["engine MB"] = both((size) => ({ small, large })[size].bytes / 2 ** 20);
  for (const [name, pattern] of Object.entries(PAGES)) {
    const asked = search(pattern, "paths { vertices { ... on Users { handle } } }");
    const rivals = { small: () => dataOf(gateways.small, asked), large: () => dataOf(gateways.large, asked) };
    for (const ask of Object.values(rivals)) assert.equal((await ask()).patternQuery.paths.length, 100);
    const ms = await sideBySide(rivals, { rounds: 600 });
    table[`${name}, ms`] = both((size) => ms[size]);
    target(`first page, ${name}`, ms.large / ms.small, { atMost: 1.5 });
  }
  target("load time", large.loadMs / small.loadMs, { atMost: 12 });
  if (small.bytes) target("memory", large.bytes / small.bytes, { atMost: 12 });
  console.table(table);
}

export function growth() {
  return withDatabase(followers(100_000), (small) =>
    withDatabase(followers(1_000_000), (large) => compare(small, large)),
  );
}
