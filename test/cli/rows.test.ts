import { parse } from "csv-parse/sync";
import { cli, environmentFor } from "../support/cli.js";
import { folderOf } from "../support/folder.js";
import { library } from "../support/library.js";
import { type Served, serving } from "../support/serving.js";

let gateway: Served;
beforeAll(async () => {
  // The library's dangling edge would add a warning to every answer.
  const { w1, w2, w3 } = library.Wrote;
  gateway = await serving({ ...library, Wrote: { w1, w2, w3 }, Note: { n: { text: "=1\x1b" } } });
});

function query(file: object, ...flags: string[]) {
  const path = `${folderOf({ "p.json": JSON.stringify(file) })}/p.json`;
  return cli(["query", path, "--max-page-size", "2", ...flags], environmentFor(gateway.database.settings));
}
const linesIn = (text: string): any[] =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

const wrote = { nodes: [{ id: "d", collection: "Document" }], edges: [{ source: "p", target: "d", name: "Wrote" }] };
const authors = { nodes: [{ id: "p", collection: "Person" }, ...wrote.nodes], edges: wrote.edges };

describe("distinctOn in a pattern file", () => {
  const longest = {
    distinctOn: [{ node: "p" }],
    orderBy: [{ node: "d", attribute: "pages", attributeType: "NUMBER", descending: true, nulls: "LAST" }],
  };

  it("prints the first match of each key, also along an edge without an id", async () => {
    expect(await query({ ...authors, ...longest })).toEqual({
      status: 0,
      stdout: '(Person/ben "Ben") -[Wrote]-> (Document/b "B")\n(Person/ann "Ann") -[Wrote]-> (Document/a "A")\n',
      stderr: "2 paths.\n",
    });
  });

  it("holds across the pages of an export", async () => {
    const pattern = {
      nodes: [{ id: "d", collection: "Document" }, { id: "x" }],
      edges: [{ source: "d", target: "x", direction: "ANY" }],
    };
    const { stdout } = await query(
      { pattern, distinctOn: [{ node: "d" }], keep: 2, orderBy: [{ node: "d" }] },
      "--format",
      "jsonl",
    );

    expect(
      linesIn(stdout)
        .map(({ nodes }) => nodes.d._key)
        .join(""),
    ).toBe("aabbccd");
  });

  it("is explained", async () => {
    const { stdout } = await query({ pattern: authors, ...longest }, "--explain", "--json");

    expect(JSON.parse(stdout).aql).toContain("COLLECT");
  });
});

describe("an export of nested parts", () => {
  const topic = { nodes: [{ id: "t", collection: "Topic" }], edges: [{ id: "about", source: "d", target: "t" }] };
  const counts = [
    { id: "authors", part: { nodes: [{ id: "by" }], edges: [{ source: "by", target: "d", name: "Wrote" }] } },
  ];
  const file = {
    pattern: { nodes: [{ id: "p", collection: "Person" }], optional: [{ ...wrote, optional: [topic], counts }] },
    orderBy: [{ node: "p" }, { node: "d" }],
  };

  it("has their nodes, named edges and counts in jsonl", async () => {
    const lines = linesIn((await query(file, "--format", "jsonl")).stdout);

    expect(lines.map(({ nodes, counts }) => [nodes.p._key, nodes.t?._key, counts.authors])).toEqual([
      ["ann", "sea", 2],
      ["ben", "sea", 2],
      ["ben", undefined, 1],
      ["cy", undefined, null],
    ]);
    expect(Object.keys(lines[0].edges)).toEqual(["about"]);
  });

  it("has columns for them in csv", async () => {
    const rows: any[] = parse((await query(file, "--format", "csv")).stdout, { columns: true });

    expect(rows.map((row) => [row["nodes.t.name"], row["edges.about._key"], row["counts.authors"]])).toEqual([
      ["Sea", "t", "2"],
      ["Sea", "t", "2"],
      ["", "", "1"],
      ["", "", ""],
    ]);
  });

  it("has the edges without ids too in graphml", async () => {
    const { stdout } = await query(file, "--format", "graphml");

    expect(stdout.match(/(?<=<edge id=")[^"]+/g)?.sort()).toEqual(["About/t", "Wrote/w1", "Wrote/w2", "Wrote/w3"]);
  });
});

describe("groups in a pattern file", () => {
  const pattern = { nodes: [{ id: "d", collection: "Document" }] };
  const titles = { by: [{ node: "d", attribute: "title" }], orderBy: [{ key: 0, descending: true }] };
  const pages = { function: "SUM", of: { node: "d", attribute: "pages" } };

  it("are printed as a table, as many as --first says though a page holds fewer", async () => {
    expect(await query({ pattern, groups: { ...titles, first: 1 } }, "--first", "3")).toEqual({
      status: 0,
      stdout: "d.title  count\nD            1\nC            1\nB            1\n",
      stderr: "3 groups; there are more (see --first).\n",
    });
  });

  it("are printed as JSON, of distinct matches and tested by a measure", async () => {
    const groups = { measures: [pages], having: [{ measure: 0, comparator: "LARGER_THAN", value: 29 }] };
    const { stdout } = await query({ pattern: authors, distinctOn: [{ node: "d" }], groups }, "--json");

    expect(JSON.parse(stdout)).toEqual({
      groups: [{ keys: [], count: 2, values: [30] }],
      pageInfo: { hasNextPage: false },
      warnings: [],
    });
  });

  it("are exported over all pages", async () => {
    const { stdout, stderr } = await query({ pattern, groups: titles }, "--format", "jsonl");

    expect(linesIn(stdout)).toEqual([..."DCBA"].map((title) => ({ keys: [title], count: 1, values: [] })));
    expect(stderr).toBe("4 groups.\n");
  });

  it("have a csv column for each key and measure, and keep text from becoming a formula", async () => {
    const text = { node: "n", attribute: "text" };
    const groups = { by: [text, text], measures: [{ function: "COLLECT", of: { node: "n" } }] };
    const { stdout } = await query(
      { pattern: { nodes: [{ id: "n", collection: "Note" }] }, groups },
      "--format",
      "csv",
    );

    expect(parse(stdout)).toEqual([
      ["n.text", "n.text_2", "count", "COLLECT(n._id)"],
      ["'=1\\u001b", "'=1\\u001b", "1", '["Note/n"]'],
    ]);
  });

  it.each<[string, object, ...string[]]>([
    ["groups.orderBy.0.measure: ", { groups: { orderBy: [{ measure: 1 }] } }],
    ["groups.having.0.comparator: ", { groups: { having: [{ comparator: "MORE", value: 1 }] } }],
    ["error: keep: ", { keep: 2, groups: {} }],
    ['Did you mean "measures"?', { groups: { measure: [] } }],
    ['put "first" inside "groups"', { first: 1, groups: {} }],
    ["Groups are no graph", { groups: {} }, "--format", "graphml"],
  ])("are refused with %s", async (words, rest, ...flags) => {
    expect(await query({ pattern, ...rest }, ...flags)).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(words),
    });
  });
});
