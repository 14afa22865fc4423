// Prints how a request's cost grows with its size, and how lookups fare beside a runaway. Build first.
// Usage: node scripts/measure-limits.mjs [--data DIR], where DIR holds the air-routes data set for the runaway.
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import {
  airport,
  airportId,
  generateAirports,
  lookup,
  route,
  ROUTES_PER_AIRPORT,
  search,
} from "./support/airports.mjs";
import { median, megabytes, range } from "./support/numbers.mjs";
import { ask, dataOf, start } from "./support/processes.mjs";

const HEAP_MEGABYTES = 256;
const [WARM_UPS, REPEATS] = [3, 5];
const DEADLINE_SECONDS = 10;

const { values } = parseArgs({ options: { data: { type: "string" } } });

const flights = (rest) => ({ nodes: [airport("a"), airport("b")], edges: [route("a", "b", rest)] });
const countOf = (rest) => search({ nodes: [airport("a", rest)] }, "totalCount");
const codes = (size) => range(size).map((i) => `A${i}`);

function chain(size) {
  const nodes = range(size).map((i) => airport(`n${i}`, i === 0 ? { vertexIds: [airportId(0)] } : {}));
  const edges = range(size - 1).map((i) => route(`n${i}`, `n${i + 1}`));
  return search({ nodes, edges }, "paths { vertices { _id } }");
}

/** Each job's usual size, and its request at a given size. */
const JOBS = {
  paths: [100, (size) => search(flights(), "paths { vertices { _document } edges { _document } }", `first: ${size}`)],
  ids: [1000, (size) => lookup(range(size).map(airportId), "_document")],
  vertexIds: [1000, (size) => countOf({ vertexIds: range(size).map(airportId) })],
  values: [1000, (size) => countOf({ userData: [{ attribute: "code", operator: "IN", values: codes(size) }] })],
  nodes: [3, chain],
  conditions: [
    25,
    (size) =>
      countOf({
        vertexIds: range(1000).map(airportId),
        userData: codes(size).map((value) => ({ attribute: "country", operator: "EQUALS_NOT", value })),
      }),
  ],
  "elements through _neighbors": [
    10_000,
    (size) => lookup(range(size / (ROUTES_PER_AIRPORT + 1)).map(airportId), "_neighbors(direction: OUTBOUND) { _id }"),
  ],
};

/** The mean cost of one request. */
async function costOf(request, gateway, database) {
  for (let i = 0; i < WARM_UPS; i++) await dataOf(gateway, request);
  await Promise.all([gateway.probe("begin"), database.probe("begin")]);
  for (let i = 0; i < REPEATS; i++) await dataOf(gateway, request);
  const [own, engine] = await Promise.all([gateway.probe("end"), database.probe("end")]);
  return { cpu: own.cpuMs / REPEATS, allocated: own.allocated / REPEATS, engineCpu: engine.cpuMs / REPEATS };
}

async function measureGrowth(folder) {
  const database = await start(["embedded", "--data", folder]);
  const gateway = await start(["serve", "--arango-url", database.url], { heapMegabytes: HEAP_MEGABYTES });
  console.log(`One request, at its usual size and at ten times that, under a heap cap of ${HEAP_MEGABYTES} MiB:`);
  for (const [name, [size, requestOf]] of Object.entries(JOBS)) {
    // The larger comes first, so that warming up does not flatter the ratio.
    const large = await costOf(requestOf(size * 10), gateway, database);
    const usual = await costOf(requestOf(size), gateway, database);
    const growth = (key, show = Math.round) =>
      `${show(usual[key])} to ${show(large[key])} (x${(large[key] / usual[key]).toFixed(1)})`;
    const own = `CPU ms ${growth("cpu")}, MiB allocated ${growth("allocated", megabytes)}`;
    console.log(`  ${size} to ${size * 10} ${name}: ${own}, engine's CPU ms ${growth("engineCpu")}`);
  }
  await Promise.all([gateway.kill(), database.kill()]);
}

async function measureRunaway(folder) {
  const gateway = await start(["serve", "--data", folder, "--max-runtime", String(DEADLINE_SECONDS)]);
  const some = await dataOf(gateway, search({ nodes: [airport("a")] }, "graph { vertices { _id } }"));
  const ids = some.patternQuery.graph.vertices.map(({ _id }) => _id);
  const lookUpUntil = async (isOver) => {
    const times = [];
    while (!isOver(times.length)) {
      const began = performance.now();
      await dataOf(gateway, {
        query: `{ vertex(id: ${JSON.stringify(ids[times.length % ids.length])}) { _document } }`,
      });
      times.push(performance.now() - began);
      await sleep(20);
    }
    return `${times.length} lookups, median ${median(times)} ms, worst ${Math.round(Math.max(...times))} ms`;
  };
  console.log(`Idle: ${await lookUpUntil((count) => count === 100)}`);

  const began = performance.now();
  let ending;
  const runaway = ask(gateway, search(flights({ maxHops: 8 }), "totalCount")).then(({ errors }) => {
    ending = `${errors?.[0].extensions.code ?? "an answer"} after ${((performance.now() - began) / 1000).toFixed(2)} s`;
  });
  const [beside] = await Promise.all([lookUpUntil(() => ending), runaway]);
  console.log(`Beside maxHops: 8 over all routes, which ended in ${ending}: ${beside}`);
  await gateway.probe("begin");
  await sleep(1000);
  console.log(`In the second after it: ${Math.round((await gateway.probe("end")).cpuMs)} ms of CPU with the engine`);
  await gateway.kill();
}

const generated = generateAirports(10_000);
await measureGrowth(generated);
await measureRunaway(values.data ?? generated);
