// The gateway against the floor.
import assert from "node:assert/strict";
import { search } from "../scripts/support/airports.mjs";
import { drawn } from "./patterns/drawn.mjs";
import { dataOf, post } from "./support/client.mjs";
import { withDatabase } from "./support/database.mjs";
import { chains } from "./support/graphs.mjs";
import { rounded, target } from "./support/report.mjs";
import { flood, milliseconds, sideBySide } from "./support/timing.mjs";

const SIZES = [100, 1000];
const LEAST_RATE = { 100: 0.6, 1000: 0.67 };
const CLIENTS = 32;

const TYPED_PATHS = `paths {
  vertices { _id ... on Person { name age institute } ... on Document { title year kind } ... on Topic { name } }
  edges { _id ... on Wrote { position } ... on About { score } } }`;

const patternOf = (team, topic = "t") =>
  drawn({ p: ["Person", { team }], d: "Document", [topic]: "Topic" }, ["p Wrote d", `d About ${topic}`]);

async function sortedPaths(server, body) {
  return (await dataOf(server, body)).patternQuery.paths.map((path) => JSON.stringify(path)).sort();
}

export function overhead() {
  return withDatabase(chains([...SIZES, 5000]), async ({ startGateway, startScript }) => {
    const gateway = await startGateway();
    const floor = await startScript(new URL("floor.mjs", import.meta.url));
    for (const size of SIZES) {
      const asked = search(patternOf(size), TYPED_PATHS, `first: ${size}`);
      const byHand = { team: size, first: size };
      const paths = await sortedPaths(gateway, asked);
      assert.equal(paths.length, size);
      assert.deepEqual(paths, await sortedPaths(floor, byHand));

      // The gateway keeps the plan of a search that is repeated, so one that is new each time is measured as well.
      let sent = 0;
      const neverAsked = () => search(patternOf(size, `t${sent++}`), TYPED_PATHS, `first: ${size}`);
      const rivals = {
        gateway: () => post(gateway, asked),
        unrepeated: () => post(gateway, neverAsked()),
        floor: () => post(floor, byHand),
      };
      const rounds = size > 100 ? 300 : 3000;
      const ms = await sideBySide(rivals, { rounds, warmUp: rounds });
      const burst = rounds / 3;
      const measure = async (send) => (1000 * burst) / (await milliseconds(() => flood(CLIENTS, burst, send)));
      const rate = await sideBySide(rivals, { rounds: 5, warmUp: 1, measure });

      const row = (name) => ({ "median ms": rounded(ms[name]), "requests a second": rounded(rate[name]) });
      console.table({ gateway: row("gateway"), "gateway, never repeated": row("unrepeated"), floor: row("floor") });
      target(`latency of ${size} paths`, ms.gateway / ms.floor, { atMost: 1.4 });
      target(`rate of ${size} paths with ${CLIENTS} clients`, rate.gateway / rate.floor, { atLeast: LEAST_RATE[size] });
    }
  });
}
