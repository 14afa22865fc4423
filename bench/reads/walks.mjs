import assert from "node:assert/strict";
import { airport, route } from "../../scripts/support/airports.mjs";
import { range } from "../../scripts/support/numbers.mjs";

const given = (id, code) => airport(id, { vertexIds: [`airports/${code}`] });
const walks = (source, target) => ({ nodes: [source, target], edges: [route("a", "b", { maxHops: 3 })] });
const atMost = 80_000;

export async function rows(ask) {
  const between = async (from, to) => {
    const answer = await ask(
      walks(given("a", from), given("b", to)),
      "paths { length } pageInfo { hasNextPage }",
      "first: 1000",
    );
    assert.ok(answer.paths.length > 0 && !answer.pageInfo.hasNextPage);
    return { question: `all walks of up to 3 hops, ${from} to ${to}`, reads: answer.reads, atMost };
  };

  const pages = [];
  for (const number of range(100)) {
    const after = number > 0 ? `after: "${pages.at(-1).pageInfo.endCursor}"` : "";
    const selection = "paths { edges { _id } } pageInfo { endCursor }";
    pages.push(await ask(walks(given("a", "AUS"), airport("b")), selection, `first: 10 ${after}`));
  }
  assert.equal(new Set(pages.flatMap(({ paths }) => paths.map((path) => JSON.stringify(path)))).size, 1000);
  const page = (which, reads) => ({ question: `ten such walks from AUS, by cursor: ${which}`, reads, atMost });

  return [
    await between("AUS", "WLG"),
    await between("WLG", "AUS"),
    page("the first page", pages[0].reads),
    page("the 100th page", pages[99].reads),
    page("the dearest of those 100 pages", Math.max(...pages.map(({ reads }) => reads))),
  ];
}
