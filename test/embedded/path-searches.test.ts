import { useEngine, warningCodes } from "./client.js";

const db = useEngine({ requireWith: true, shuffleSeed: 1 });

const edge = (from: string, to: string, km?: unknown) => ({ _from: `V/${from}`, _to: `V/${to}`, km });
const keys = (search: string) => db.rows(`WITH V FOR v IN ${search} RETURN v._key`);

beforeAll(async () => {
  await db.load(
    "V",
    [..."abcd"].map((_key) => ({ _key })),
  );
  await db.load("roads", [edge("a", "d", 9), edge("a", "b", 2), edge("b", "c", "far"), edge("c", "d", 2)]);
  await db.load("twins", [edge("a", "b"), edge("a", "b"), edge("b", "d"), edge("a", "c"), edge("c", "d")]);
  await db.load("gap", [edge("a", "gone"), edge("gone", "b", -1)]);
});

test.each([
  ["OUTBOUND SHORTEST_PATH 'V/a' TO 'V/d' roads", "ad"],
  ["INBOUND SHORTEST_PATH 'V/c' TO 'V/a' roads", "cba"],
  ["OUTBOUND SHORTEST_PATH 'V/d' TO 'V/a' roads", ""],
  ["OUTBOUND SHORTEST_PATH 'V/a' TO 'V/a' roads", "a"],
  ["OUTBOUND SHORTEST_PATH 'V/a' TO 'V/d' roads OPTIONS { weightAttribute: 'km' }", "abcd"],
  ["OUTBOUND SHORTEST_PATH 'V/a' TO 'V/d' roads OPTIONS { weightAttribute: 'km', defaultWeight: 6 }", "ad"],
])("%s visits %j", async (search, visited) => {
  expect((await keys(search)).join("")).toBe(visited);
});

test("ALL_SHORTEST_PATHS gives a path for each of two parallel edges", async () => {
  const paths = await db.rows("WITH V FOR p IN ANY ALL_SHORTEST_PATHS 'V/a' TO 'V/d' twins RETURN p.vertices[*]._key");
  expect(paths.map((path) => path.join("")).sort()).toEqual(["abd", "abd", "acd"]);
});

test("a path leads through a missing vertex, with a warning", async () => {
  const answer = await db.query("WITH V FOR v IN OUTBOUND SHORTEST_PATH 'V/a' TO 'V/b' gap RETURN v._key");
  expect(answer.result).toEqual(["a", null, "b"]);
  expect(warningCodes(answer)).toEqual([1202]);
});

test("a negative weight fails the query", async () => {
  const search = "OUTBOUND SHORTEST_PATH 'V/a' TO 'V/b' gap OPTIONS { weightAttribute: 'km' }";
  expect(await db.query(`WITH V FOR v IN ${search} RETURN v`)).toMatchObject({ errorNum: 1948 });
});
