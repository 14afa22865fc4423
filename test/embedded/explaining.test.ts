import { useEngine } from "./client.js";
import { describeRecorded, readRecordings } from "./recordings.js";

const db = useEngine();

beforeAll(async () => {
  await db.load(
    "V",
    Array.from({ length: 10 }, (_, n) => ({ _key: `v${n}`, n })),
  );
  await db.load("E", [{ _from: "V/v0", _to: "V/v1" }]);
});

const explain = async (query: string, options = {}) =>
  (await db.send("POST", "/_api/explain", { query, options })).body;
const typesOf = (plan: any) => plan.nodes.map((node: any) => node.type.replace(/Node$/, "")).join(" ");

test("a plan shows a full scan until there is an index, and then names the index", async () => {
  await db.load(
    "Indexed",
    Array.from({ length: 300 }, (_, a) => ({ a })),
  );
  const query = "FOR d IN Indexed FILTER d.a == 1 RETURN d";
  const before = (await explain(query)).plan;
  expect(typesOf(before)).toBe("Singleton EnumerateCollection Filter Return");
  expect(before.nodes[1]).toMatchObject({ collection: "Indexed", estimatedNrItems: 300 });
  await db.send("POST", "/_api/index?collection=Indexed", { type: "persistent", fields: ["a"] });
  const after = (await explain(query)).plan;
  expect(after.nodes[1]).toMatchObject({ type: "IndexNode", indexes: [{ fields: ["a"] }] });
  expect(after.estimatedCost).toBeLessThan(before.estimatedCost);
});

test("there is one plan and no optimizer rule, whatever the options ask for", async () => {
  const options = { allPlans: true, maxNumberOfPlans: 5, optimizer: { rules: ["-all", "+use-indexes"] } };
  const answer = await explain("FOR d IN V RETURN d", options);
  expect(answer).toMatchObject({ plans: [{ rules: [] }], stats: { rulesExecuted: 0, plansCreated: 1 } });
  expect(answer).not.toHaveProperty("cacheable");
});

test("explaining runs nothing, gives finite estimates, and refuses what running would", async () => {
  await db.load("Loops", Array(50).fill({ _from: "V/v0", _to: "V/v0" }));
  const { plan } = await explain("FOR v IN 500..900 ANY 'V/v0' Loops FILTER false RETURN v");
  expect(plan.estimatedCost).toBeGreaterThan(0);
  expect((await explain("RETURN NO_SUCH(1)")).errorNum).toBe(9);
  expect((await explain("FOR d IN Nowhere RETURN d")).errorNum).toBe(1203);
});

test("a profile counts the rows of each operation, also inside a subquery", async () => {
  const query = "FOR d IN V FILTER d.n < 4 LET next = (FOR v IN OUTBOUND d E RETURN v.n) RETURN next";
  const { result, extra } = await db.query(query, {}, { options: { profile: 2 } });
  expect(result).toEqual(await db.rows(query));
  expect(typesOf(extra.plan)).toMatch(/^Singleton EnumerateCollection Filter SubqueryStart Traversal SubqueryEnd/);
  expect(extra.stats.nodes.map((node: any) => node.id)).toEqual(extra.plan.nodes.map((node: any) => node.id));
  expect(extra.stats.nodes.slice(0, 6).map((node: any) => node.items)).toEqual([1, 10, 4, 4, 1, 4]);
  expect(extra.stats.nodes[2].filtered).toBe(6);
  expect(extra.stats.nodes.at(-1).items).toBe(4);
});

test.each([1, true])("profile %p adds only the phases", async (profile) => {
  const { extra } = await db.query("RETURN 1", {}, { options: { profile } });
  expect(Object.keys(extra)).toEqual(["warnings", "stats", "profile"]);
  expect(extra.stats).not.toHaveProperty("nodes");
});

describeRecorded("the fields of a real server", () => {
  const recorded = (name: string) => readRecordings("http.jsonl").find((each) => each.name === name).steps[0].response;
  const expectFields = (ours: object, theirs: object) =>
    expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());

  test("are in an explanation", async () => {
    const [ours, theirs] = [await explain("FOR d IN V RETURN d"), recorded("RestExplainValid")];
    expectFields(ours, theirs);
    expectFields(ours.plan, theirs.plan);
    expectFields(ours.stats, theirs.stats);
    expectFields(await explain("RETURN 1", { allPlans: true }), recorded("RestExplainAllPlans"));
  });

  test("are in a profile", async () => {
    const ours = (await db.query("RETURN 1", {}, { options: { profile: 2 } })).extra;
    const theirs = recorded("RestCursorProfileQuery").extra;
    expectFields(ours, theirs);
    for (const part of ["stats", "plan", "profile"]) expectFields(ours[part], theirs[part]);
    expectFields(ours.stats.nodes[0], theirs.stats.nodes[0]);
  });

  test("are in a cache entry", async () => {
    await db.query("RETURN 1", {}, { options: { cache: true } });
    const { body } = await db.send("GET", "/_api/query-cache/entries");
    expectFields(body[0], recorded("HttpListQueryResultsCache")[0]);
  });
});
