import { is, link, nodes } from "../support/drawing.js";
import { library } from "../support/library.js";
import { edge, ids, type Served, serving } from "../support/serving.js";

describe("skip", () => {
  const skipping = {
    nodes: nodes({ a: { vertexIds: ["N/A"] }, z: "N" }),
    edges: [link("a", "L", "z", { maxHops: 2, skip: { example: { hidden: true } } })],
  };
  const N = { A: {}, B: { hidden: true }, C: {} };

  it("answers A→B→C with A, C and one inferred edge by way of B", async () => {
    const gateway = await serving({ N, L: { ab: edge("N/A", "N/B"), bc: edge("N/B", "N/C") } });
    const fields = "__typename _from _to _inferred _via { _id } _collection _key _rev _document _target { _id }";
    const { graph } = await gateway.search(skipping, `graph { vertices { _id } edges { ${fields} } }`);

    expect(ids(graph.vertices)).toEqual(["N/A", "N/C"]);
    expect(graph.edges).toEqual([
      {
        ...{ __typename: "InferredEdge", _from: "N/A", _to: "N/C", _inferred: true, _via: [{ _id: "N/B" }] },
        ...{ _collection: null, _key: null, _rev: null, _document: null, _target: { _id: "N/C" } },
      },
    ]);
  });

  it("keeps in `graph` the least of the inferred edges with the same ends", async () => {
    const gateway = await serving({ N, L: { ab: edge("N/A", "N/B"), x: edge("N/B", "N/C"), y: edge("N/B", "N/C") } });
    const { paths, graph } = await gateway.search(skipping, "paths { edges { _id } } graph { edges { _id } }");
    const inferred = paths.flatMap((path: any) => ids(path.edges)).sort();

    expect(new Set(inferred).size).toBe(2);
    expect(ids(graph.edges)).toEqual(inferred.slice(0, 1));
  });
});

describe("bad input", () => {
  let gateway: Served;
  beforeAll(async () => {
    gateway = await serving(library);
  });
  const two = nodes({ a: "Document", b: "Document" });
  const citing = (rest: object, pattern: object = {}) => ({
    nodes: two,
    edges: [link("a", "Cites", "b", rest)],
    ...pattern,
  });
  const having = (condition: object) => ({ nodes: nodes({ a: { where: { not: { userData: [condition] } } } }) });
  const comparing = (left: object) => [{ left, comparator: "EQUALS", right: { node: "a" } }];
  const part = { nodes: nodes({ t: "Topic" }), edges: [link("a", "About", "t")] };

  it.each<[string, string, object]>([
    ["nodes.0.collections", "not both", { nodes: nodes({ a: { collection: "Topic", collections: ["Topic"] } }) }],
    ["nodes.0.collections", "Leave it out", { nodes: nodes({ a: { collections: [] } }) }],
    ["nodes.0.where.not.userData.0.values", "needs a list", having(is("x", "IN"))],
    ["nodes.0.where.not.userData.0.value", "takes values", having(is("x", "IN", 1))],
    ["nodes.0.where.not.userData.0.value", "takes no value", having(is("x", "EXISTS", false))],
    ["edges.0.names", "not both", citing({ names: ["Cites"] })],
    ["edges.0.minHops", "0 or more", citing({ minHops: -1 })],
    ["edges.0.maxHops", "at least minHops", citing({ minHops: 3, maxHops: 2 })],
    ["edges.0.maxHops", "shortest needs maxHops", citing({ shortest: true })],
    ["edges.0.minHops", "0 or 1", citing({ shortest: true, minHops: 2, maxHops: 3 })],
    ["comparisons.0.left.node", 'no node "c"', citing({}, { comparisons: comparing({ node: "c" }) })],
    ["comparisons.0.left", "exactly one", citing({}, { comparisons: comparing({ node: "a", edge: "ab" }) })],
    ["comparisons.0.left.node", 'no node "t"', citing({}, { present: [part], comparisons: comparing({ node: "t" }) })],
    ["absent.0", "not attached", citing({}, { absent: [{ ...part, edges: [] }] })],
    ["absent.0.edges.0.target", 'no node "t"', citing({}, { optional: [part], absent: [{ edges: part.edges }] })],
    ["optional.0.nodes.0.id", "already", citing({}, { optional: [{ nodes: nodes({ a: "Topic" }), edges: [] }] })],
    ["optional", "WHOLE_PATTERN", citing({}, { mode: "EACH_PATH", optional: [part] })],
    ["edges.0", "cycle", { nodes: two, edges: [link("a", "Cites", "a")], mode: "EACH_PATH" }],
  ])("refuses at pattern.%s, saying %j", async (path, message, pattern) => {
    expect(await gateway.refusal(pattern)).toEqual({
      code: "BAD_USER_INPUT",
      problems: [{ path: `pattern.${path}`, message: expect.stringContaining(message) }],
    });
  });

  it.each<[string, object, object, string]>([
    ["orderBy", citing({}, { mode: "EACH_PATH" }), { orderBy: [{ node: "a" }] }, "totalCount"],
    ["orderBy.0.edge", citing({}), { orderBy: [{ edge: "ba" }] }, "totalCount"],
    ["groups", citing({}, { mode: "EACH_PATH" }), {}, "groups { count }"],
    ["measures.0.of.node", citing({}), {}, 'groups(measures: { function: MIN, of: { node: "c" } }) { count }'],
    ["edge", citing({ maxHops: 2 }), {}, 'matches { edge(edge: "ab") { _id } }'],
  ])("refuses at %s", async (path, pattern, args, selection) => {
    expect(await gateway.refusal(pattern, args, selection)).toMatchObject({
      code: "BAD_USER_INPUT",
      problems: [{ path }],
    });
  });

  it("names EACH_PATH as a way to match a pattern in pieces", async () => {
    expect((await gateway.refusal({ nodes: two })).problems[0].message).toContain("EACH_PATH");
  });

  it("warns of an id that cannot fill its node", async () => {
    const pattern = { nodes: nodes({ p: { collection: "Person", vertexIds: ["Person/ann", "ben"] } }) };

    expect(await gateway.search(pattern, "totalCount warnings { code path }")).toEqual({
      totalCount: 1,
      warnings: [{ code: "ID_OF_OTHER_COLLECTION", path: "pattern.nodes.0.vertexIds.1" }],
    });
  });
});
