// Puts a gateway under load, kills and restarts its database midway, and checks every answer. Build first.
// Usage: node scripts/load.mjs [--seconds 60] [--clients 50]
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { airport, airportId, generateAirports, lookup, route, search } from "./support/airports.mjs";
import { megabytes, range } from "./support/numbers.mjs";
import { ask, dataOf, start } from "./support/processes.mjs";

const OUTAGE_MS = 2000;
const PAUSE_AFTER_REFUSAL_MS = 100;
const FAIR_REFUSALS = ["DATABASE_UNAVAILABLE", "OVERLOADED"];
const MOST_HEAP_GROWTH = 1.1;
const MOST_RESIDENT_GROWTH = 1.25;

const { values } = parseArgs({
  options: { seconds: { type: "string", default: "60" }, clients: { type: "string", default: "50" } },
});
const [seconds, clients] = ["seconds", "clients"].map((name) => {
  if (/^[1-9]\d{0,3}$/.test(values[name])) return Number(values[name]);
  console.error(`--${name} must be a whole number from 1 to 9999, but is "${values[name]}".`);
  return process.exit(2);
});

/** Requests that each have one right answer, with the answer that the idle gateway gives. */
async function takeSamples(gateway) {
  const samples = [];
  const take = async (request) => {
    const data = await dataOf(gateway, request);
    samples.push({ request, data });
    return data;
  };
  for (const i of range(20)) {
    const from = airport("a", { where: { example: { country: `C${i}` } } });
    const flights = { nodes: [from, airport("b")], edges: [route("a", "b")] };
    const origin = airport("a", { vertexIds: [airportId(i)] });
    const walks = { nodes: [origin, airport("b")], edges: [route("a", "b", { maxHops: 3 })] };
    const page = "pageInfo { hasNextPage endCursor } paths { vertices { _id ... on Airports { code } } edges { _id } }";
    const { endCursor } = (await take(search(flights, page, "first: 20"))).patternQuery.pageInfo;
    await take(search(flights, page, `first: 20 after: "${endCursor}"`));
    await take(search(walks, "totalCount"));
    await take(search(flights, 'groups(by: [{ node: "b", attribute: "country" }]) { keys count }'));
    await take(lookup([airportId(i)], "_neighbors { _id _edges(first: 2) { _target { _id } } }"));
    await take(lookup([airportId(i), airportId(i + 500)], '_id _attribute(path: "elev")'));
  }
  return samples;
}

async function outcomeOf(gateway, { request, data }) {
  const reply = await ask(gateway, request).catch(() => undefined);
  if (!reply) return "NO_ANSWER";
  if (!reply.errors) return isDeepStrictEqual(reply.data, data) ? "right" : "wrong";
  const codes = reply.errors.map((error) => error.extensions?.code ?? "NO_CODE");
  return codes.find((code) => !FAIR_REFUSALS.includes(code)) ?? codes[0];
}

/** Keeps all clients busy until `meanwhile` is done, and then takes the memory of the idle gateway. */
async function phase(name, meanwhile) {
  const counts = { right: 0, wrong: 0 };
  let isOver = false;
  const client = async (first) => {
    for (let turn = first; !isOver; turn++) {
      const outcome = await outcomeOf(gateway, samples[turn % samples.length]);
      counts[outcome] = (counts[outcome] ?? 0) + 1;
      if (outcome !== "right") await sleep(PAUSE_AFTER_REFUSAL_MS);
    }
  };
  await Promise.all([meanwhile().then(() => (isOver = true)), ...range(clients).map((i) => client(i * 7))]);
  const { heapUsed, rss } = await gateway.probe("memory");
  console.log(`${name}: ${describe(counts)}; heap ${megabytes(heapUsed)} MiB, resident ${megabytes(rss)} MiB`);
  return { counts, heapUsed, rss };
}

function describe({ right, wrong, ...refused }) {
  const refusals = Object.entries(refused).map(([code, count]) => `${count} ${code}`);
  return `${right} right, ${wrong} wrong, refused: ${refusals.join(", ") || "none"}`;
}

const embedded = ["embedded", "--data", generateAirports(2000)];
let database = await start(embedded);
const gateway = await start(["serve", "--arango-url", database.url]);
const samples = await takeSamples(gateway);
const thirdMs = (seconds * 1000) / 3;

const early = await phase("Before", () => sleep(thirdMs));
const restart = await phase("Restart", async () => {
  await sleep(thirdMs / 2);
  await database.kill();
  await sleep(OUTAGE_MS);
  // The engine opens its port only when it holds all of the data.
  database = await start(embedded, { port: new URL(database.url).port });
  await sleep(thirdMs / 2);
});
const late = await phase("After", () => sleep(thirdMs));

const total = {};
for (const { counts } of [early, restart, late]) {
  for (const [outcome, count] of Object.entries(counts)) total[outcome] = (total[outcome] ?? 0) + count;
}
console.log(`In all, from ${clients} clients: ${describe(total)}`);

const checks = {
  "An answer was wrong.": total.wrong > 0,
  "A request failed with a code that does not fit an outage.": Object.keys(total).some(
    (outcome) => !["right", "wrong", ...FAIR_REFUSALS].includes(outcome),
  ),
  "The gateway did not recover.": late.counts.right === 0 || "DATABASE_UNAVAILABLE" in late.counts,
  "The gateway's heap grew.": late.heapUsed > early.heapUsed * MOST_HEAP_GROWTH,
  "The gateway's resident memory grew.": late.rss > early.rss * MOST_RESIDENT_GROWTH,
};
const failures = Object.keys(checks).filter((failure) => checks[failure]);
console.log(failures.join("\n") || "Passed.");
process.exit(failures.length > 0 ? 1 : 0);
