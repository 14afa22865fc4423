// Whether the gateway keeps anything of the requests that it has answered.
import assert from "node:assert/strict";
import { search } from "../scripts/support/airports.mjs";
import { megabytes } from "../scripts/support/numbers.mjs";
import { drawn } from "./patterns/drawn.mjs";
import { dataOf } from "./support/client.mjs";
import { held, withDatabase } from "./support/database.mjs";
import { followers } from "./support/graphs.mjs";
import { target } from "./support/report.mjs";
import { flood } from "./support/timing.mjs";

/** No two have the same text or the same pattern. */
function request(i) {
  const pattern = drawn({ [`a${i}`]: ["users", { handle: `user-${i % 10_000}` }], b: "users" }, [`a${i} follows b`]);
  return search(pattern, `paths { alias${i}: vertices { ... on Users { handle } } }`);
}

export function memory() {
  return withDatabase(followers(100_000), async ({ startGateway }) => {
    const gateway = await startGateway();
    const after = async (from, to) => {
      await flood(8, to - from, async (i) =>
        assert.equal((await dataOf(gateway, request(from + i))).patternQuery.paths.length, 10),
      );
      const usage = await gateway.probe("memory");
      console.log(
        `After ${to} requests it held ${megabytes(held(usage))} MB, with ${megabytes(usage.rss)} MB resident.`,
      );
      return usage;
    };
    const [early, late] = [await after(0, 2000), await after(2000, 20_000)];
    target("memory held", held(late) / held(early), { atMost: 1.2 });
    target("resident memory", late.rss / early.rss, { atMost: 1.2 });
  });
}
