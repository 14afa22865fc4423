// The documents that a search with one hop reads, in 100,000 documents and in a tenth of that.
import assert from "node:assert/strict";
import { search } from "../scripts/support/airports.mjs";
import { dataOf } from "./support/client.mjs";
import { withDatabase } from "./support/database.mjs";
import { papers } from "./support/graphs.mjs";
import { target } from "./support/report.mjs";

const LARGE = 100_000;
const wrote = (author, paper) => ({
  nodes: [
    { id: "a", collection: "Author", ...author },
    { id: "p", collection: "Paper", ...paper },
  ],
  edges: [{ source: "a", target: "p", name: "Wrote" }],
});
const QUESTIONS = {
  "a rare word": wrote({}, { search: { text: "quokka", attributes: ["title"] } }),
  "a name, ignoring case": wrote({ userData: [{ attribute: "name", operator: "EQUALS", value: "rare name" }] }, {}),
};

const readsAt = (count) =>
  withDatabase(papers(count), async (database) => {
    const gateway = await database.startGateway();
    const reads = {};
    for (const [name, pattern] of Object.entries(QUESTIONS)) {
      const request = search(
        pattern,
        "paths { length } stats { scannedFull scannedIndex }",
        ", options: { useSearchIndexes: true }",
      );
      const { paths, stats } = (await dataOf(gateway, request)).patternQuery;
      assert.equal(paths.length, 5);
      reads[name] = stats.scannedFull + stats.scannedIndex;
    }
    return reads;
  });

export async function searches() {
  const [small, large] = [await readsAt(LARGE / 10), await readsAt(LARGE)];
  console.table({ "10,000 documents": small, "100,000 documents": large });
  for (const name of Object.keys(QUESTIONS)) {
    target(`${name}, reads against 1% of the collection`, large[name] / (LARGE / 100), { atMost: 1 });
    target(`${name}, reads at ten times the data`, large[name] / small[name], { atMost: 2 });
  }
}
