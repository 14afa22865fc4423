// Prints how long a gateway takes to open databases of more and more collections. Build first.
import { validateSchema } from "graphql";
import { Connection } from "../dist/database/connection.js";
import { startEngineThread } from "../dist/embedded/index.js";
import { Gateway } from "../dist/gateway/gateway.js";
import { importDocuments } from "../dist/import/index.js";
import { median, range } from "./support/numbers.mjs";

const documents = range(100).map((i) => ({
  _key: `k${i}`,
  name: `n${i}`,
  size: i,
  tags: ["a"],
  home: { city: "Ulm" },
}));

// The largest comes first, so that warming up does not fall on the smallest.
for (const size of [500, 250, 50]) {
  const engine = await startEngineThread();
  const connection = new Connection({ url: engine.url });
  await importDocuments(connection, Object.fromEntries(range(size).map((i) => [`C${i}`, documents])));
  const [times, cpuTimes] = [[], []];
  while (times.length < 9) {
    const [start, cpuStart] = [performance.now(), process.cpuUsage()];
    const gateway = await Gateway.open({ source: { url: engine.url }, typedFields: true });
    validateSchema(gateway.schema);
    times.push(performance.now() - start);
    const { user, system } = process.cpuUsage(cpuStart);
    cpuTimes.push((user + system) / 1000);
    await gateway.close();
  }
  console.log(`${size} collections: ${median(times)} ms, ${median(cpuTimes)} ms of CPU with the engine`);
  connection.close();
  await engine.close();
}
