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

/** No two have the same text. Each pattern comes twice, which is what makes the gateway keep its plan. */
function request(i) {
  const n = i >> 1;
  const pattern = drawn({ [`a${n}`]: ["users", { handle: `user-${n % 10_000}` }], b: "users" }, [`a${n} follows b`]);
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
    const [early, late] = [await after(0, 20_000), await after(20_000, 60_000)];
    target("memory held", held(late) / held(early), { atMost: 1.1 });
    target("resident memory", late.rss / early.rss, { atMost: 1.1 });
  });
}
