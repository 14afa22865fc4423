// What a graph costs to import as Neptune CSV and as GraphML, against CSV with `_key`, `_from` and `_to`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { start } from "../scripts/support/processes.mjs";
import { target } from "./support/report.mjs";

const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const REPORT = 'data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))';
const [VERTICES, EDGES, LINES_AT_ONCE] = [100_000, 1_000_000, 10_000];

const vertices = (line) => [VERTICES, (n) => line(`p${n}`, `Person ${n}`)];
const edges = (line) => [EDGES, (n) => line(`k${n}`, `p${n % VERTICES}`, `p${(n * 7919) % VERTICES}`, 1950 + (n % 70))];
const data = (key, value) => `<data key="${key}">${value}</data>`;

/** Each file is a list of single lines, and of counts with the function that makes those lines. */
const FORMS = {
  "plain CSV": {
    "Person.csv": ["_key,name", vertices((id, name) => `${id},${name}`)],
    "knows.csv": ["_key,_from,_to,since", edges((id, from, to, since) => `${id},Person/${from},Person/${to},${since}`)],
  },
  "Neptune CSV": {
    "nodes.csv": ["~id,~label,name:string", vertices((id, name) => `${id},Person,${name}`)],
    "edges.csv": [
      "~id,~from,~to,~label,since:int",
      edges((id, from, to, since) => `${id},${from},${to},knows,${since}`),
    ],
  },
  GraphML: {
    "graph.graphml": [
      '<graphml><key id="labelV"/><key id="labelE"/><key id="name"/><key id="since" attr.type="int"/><graph>',
      vertices((id, name) => `<node id="${id}">${data("labelV", "Person")}${data("name", name)}</node>`),
      edges(
        (id, from, to, since) =>
          `<edge id="${id}" source="${from}" target="${to}">${data("labelE", "knows")}${data("since", since)}</edge>`,
      ),
      "</graph></graphml>",
    ],
  },
};

function write(path, parts) {
  for (const [count, line] of parts.map((part) => (typeof part === "string" ? [1, () => part] : part))) {
    for (let from = 0; from < count; from += LINES_AT_ONCE) {
      const length = Math.min(LINES_AT_ONCE, count - from);
      appendFileSync(path, Array.from({ length }, (_, i) => `${line(from + i)}\n`).join(""));
    }
  }
}

/** The importing process alone is measured: the database does the same work for each form. */
async function measure(form) {
  const [folder, engine] = [
    mkdtempSync(join(tmpdir(), "bench-formats-")),
    await start(["embedded"], { heapMegabytes: 4096 }),
  ];
  try {
    for (const [name, parts] of Object.entries(FORMS[form])) write(join(folder, name), parts);
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(ARANGO|GATEWAY)_/.test(name)));
    const args = ["--import", REPORT, MAIN, "import", folder, "--arango-url", engine.url];
    const { stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: "utf8" });
    assert.match(stdout, /Imported 100,000 vertices and 1,000,000 edges[^]*No edge dangles/, stderr);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr);
    const [seconds, peak] = [(userCPUTime + systemCPUTime) / 1e6, maxRSS / 1024];
    console.log(`${form}: ${seconds.toFixed(1)} s of CPU, and at most ${Math.round(peak)} MiB resident.`);
    return { seconds, peak };
  } finally {
    await engine.kill();
    rmSync(folder, { recursive: true });
  }
}

export async function formats() {
  const plain = await measure("plain CSV");
  for (const form of ["Neptune CSV", "GraphML"]) {
    const { seconds, peak } = await measure(form);
    target(`CPU time of ${form}`, seconds / plain.seconds, { atMost: 2 });
    target(`peak memory of ${form}`, peak / plain.peak, { atMost: 2 });
  }
}
