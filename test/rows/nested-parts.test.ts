import { link, nodes } from "../support/drawing.js";
import { type Served, serving } from "../support/serving.js";
import { keys, MUSIC, refusal, search, TIMES } from "./support.js";

const fan = { nodes: nodes({ f: "fans" }) };
const song = { nodes: nodes({ s: "songs" }), edges: [link("f", "plays", "s")] };
const band = { nodes: nodes({ b: "bands" }), edges: [link("s", "by", "b")] };
const listener = { nodes: nodes({ g: "fans" }), edges: [link("g", "plays", "s")] };

let served: Served;
beforeAll(async () => (served = await serving(MUSIC)));

const found = async (parts: object, ...ids: string[]) =>
  (await keys(served, { pattern: { ...fan, ...parts } }, ...ids)).sort();

describe("a part within a part", () => {
  it("says 'every' by an absent part within another", async () => {
    expect(await found({ absent: [{ ...song, absent: [band] }] }, "f")).toEqual(["cy", "di"]);
  });

  it("keeps the outer optional part where the inner one does not match", async () => {
    expect(await found({ optional: [{ ...song, optional: [band] }] }, "f", "s", "b")).toEqual([
      ...["al air x", "al bop -", "al cant y", "bea air x", "bea bop -", "cy air x", "di - -"],
    ]);
  });

  it("sees the elements of all that enclose it", async () => {
    const town = (node: string) => ({ node, attribute: "town" });
    const keenerNeighbour = {
      ...listener,
      comparisons: [
        { left: town("g"), comparator: "EQUALS", right: town("f") },
        { left: { edge: "gs", attribute: "times" }, comparator: "LARGER_THAN", right: TIMES },
      ],
    };

    expect(await found({ optional: [{ ...song, present: [keenerNeighbour] }] }, "f", "s")).toEqual([
      ...["al air", "bea bop", "cy -", "di -"],
    ]);
  });

  it("may be all that a part consists of", async () => {
    expect(await found({ absent: [{ absent: [song] }] }, "f")).toEqual(["al", "bea", "cy"]);
  });

  it("binds a count within an optional part, which is null where that does not match", async () => {
    const pattern = { ...fan, optional: [{ ...song, counts: [{ id: "n", part: listener, atMost: 2 }] }] };
    const orderBy = [{ node: "f" }, { count: "n" }];

    const { matches } = await search(served, { pattern, orderBy }, 'matches { count(id: "n") }');

    expect(matches.map(({ count }: any) => count)).toEqual([1, 2, 2, null, null]);
  });

  const seeing = (left: object) => ({ comparisons: [{ left, comparator: "EQUALS", right: { node: "f" } }] });

  it.each<[string, object, string]>([
    ["an optional part in a present one", { present: [{ ...song, optional: [band] }] }, "present.0.optional"],
    ["an optional part in an absent one", { absent: [{ ...song, optional: [band] }] }, "absent.0.optional"],
    [
      "an optional part in a count",
      { counts: [{ id: "n", part: { ...song, optional: [band] } }] },
      "counts.0.part.optional",
    ],
    ["a node of a part beside it", { optional: [song], present: [band] }, "present.0.edges.0.source"],
    [
      "a node of a part beside its enclosing one",
      { optional: [song, { ...seeing({ node: "f" }), absent: [band] }] },
      "optional.1.absent.0.edges.0.source",
    ],
    [
      "a node of an inner part that binds nothing",
      { present: [{ ...song, present: [band], ...seeing({ node: "b" }) }] },
      "present.0.comparisons.0.left.node",
    ],
    [
      "a count of a part that binds nothing",
      { present: [{ ...song, counts: [{ id: "n", part: band }] }], ...seeing({ count: "n" }) },
      "comparisons.0.left.count",
    ],
    [
      "a later count",
      {
        counts: [
          { id: "m", part: { ...song, ...seeing({ count: "n" }) } },
          { id: "n", part: song },
        ],
      },
      "counts.0.part.comparisons.0.left.count",
    ],
    [
      "an id that an enclosing block has",
      { present: [{ ...song, absent: [{ ...band, nodes: nodes({ b: "bands", f: "fans" }) }] }] },
      "present.0.absent.0.nodes.1.id",
    ],
    [
      "an inner part that is attached to nothing",
      { present: [{ ...song, absent: [{ nodes: band.nodes }] }] },
      "present.0.absent.0",
    ],
  ])("refuses %s", async (_, parts, path) => {
    expect(await refusal(served, { pattern: { ...fan, ...parts } })).toEqual(["BAD_USER_INPUT", `pattern.${path}`]);
  });
});

describe("edges without ids", () => {
  const pattern = (id?: string) => ({
    nodes: nodes({ f: { vertexIds: ["fans/cy"] }, s: "songs", b: "bands" }),
    edges: [
      { source: "f", target: "s", name: "plays" },
      { source: "s", target: "b", name: "by", id },
    ],
  });

  it("are matched and shown in paths", async () => {
    expect(await search(served, { pattern: pattern() }, "paths { edges { _key } }")).toEqual({
      paths: [{ edges: [{ _key: "p6" }, { _key: "b1" }] }],
    });
  });

  it.each(["0", "pattern.edges.0"])("leave the id %j free for another edge", async (id) => {
    const { matches } = await search(served, { pattern: pattern(id) }, `matches { edge(edge: "${id}") { _key } }`);

    expect(matches).toEqual([{ edge: { _key: "b1" } }]);
  });

  it("cannot be referred to by their place", async () => {
    expect(await refusal(served, { pattern: pattern(), orderBy: [{ edge: "0" }] })).toEqual([
      "BAD_USER_INPUT",
      "orderBy.0.edge",
    ]);
  });
});
