// The hundredth page by cursor against the first.
import assert from "node:assert/strict";
import { search } from "../scripts/support/airports.mjs";
import { range } from "../scripts/support/numbers.mjs";
import { drawn } from "./patterns/drawn.mjs";
import { dataOf } from "./support/client.mjs";
import { withDatabase } from "./support/database.mjs";
import { followers } from "./support/graphs.mjs";
import { rounded, target } from "./support/report.mjs";
import { sideBySide } from "./support/timing.mjs";

const PATTERN = drawn({ a: "users", b: "users" }, ["a follows b"]);
const ORDERS = { unordered: "", ordered: 'orderBy: [{ node: "b", attribute: "karma" }]' };

export function paging() {
  return withDatabase(followers(100_000), async ({ startGateway }) => {
    const gateway = await startGateway();
    for (const [name, order] of Object.entries(ORDERS)) {
      const { query, variables } = search(
        PATTERN,
        "paths { edges { _id } } pageInfo { endCursor }",
        `${order} after: $after`,
      );
      const page = async (after) =>
        (await dataOf(gateway, { query: query.replace("(", "($after: String, "), variables: { ...variables, after } }))
          .patternQuery;
      const cursors = [null];
      const seen = new Set();
      for (const number of range(100)) {
        const { paths, pageInfo } = await page(cursors[number]);
        for (const { edges } of paths) seen.add(edges[0]._id);
        cursors.push(pageInfo.endCursor);
      }
      assert.equal(seen.size, 100 * 100);

      const ms = await sideBySide({ first: () => page(null), last: () => page(cursors[99]) }, { rounds: 20 });
      console.log(`${name}: the first page took ${rounded(ms.first)} ms, and the hundredth ${rounded(ms.last)} ms.`);
      target(`hundredth page, ${name}`, ms.last / ms.first, { atMost: 2 });
    }
  });
}
