import { cli, environmentFor } from "../support/cli.js";
import { folderOf } from "../support/folder.js";
import { library } from "../support/library.js";
import { reply } from "../support/proxy.js";
import { type Served, serving } from "../support/serving.js";

let gateway: Served;
beforeAll(async () => {
  gateway = await serving(library);
});
afterEach(() => (gateway.proxy.intercept = undefined));

const query = (...args: string[]) =>
  cli(["query", ...args], environmentFor({ ...gateway.database.settings, url: gateway.proxy.url }));
const text = (written: string, ...flags: string[]) => query("--text", written, ...flags);
const file = (name: string, content: string) => `${folderOf({ [name]: content })}/${name}`;
const objects = (lines: string) =>
  lines
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

const PEOPLE = "MATCH (p:Person) RETURN p, p.age AS age ORDER BY p.name";
const NUMBERS = "UNWIND range(1, 25) AS n RETURN n ORDER BY n";
const SMALL_PAGES = ["--format", "jsonl", "--max-page-size", "5"];
const numbers = (length: number) => Array.from({ length }, (_, i) => ({ n: i + 1 }));

it("prints a text's rows as a table, with vertices by their ids", async () => {
  expect(await text(PEOPLE)).toMatchObject({
    stdout: "p           age\nPerson/ann    30\nPerson/ben    40\nPerson/cy   null\n",
    stderr: "3 rows.\n",
  });
});

it("reads a text from a file, with its parameters", async () => {
  const path = file("older.txt", "// Who is older?\nMATCH (p:Person) WHERE p.age > $age RETURN p");
  const { stdout } = await query(path, "--parameters", '{ "age": 35 }', "--json");

  expect(JSON.parse(stdout)).toMatchObject({ columns: ["p"], rows: [{ values: [{ _id: "Person/ben", age: 40 }] }] });
});

it("streams all rows past the largest page, from one query", async () => {
  let queries = 0;
  gateway.proxy.intercept = (request, _, forward) => {
    if (request.body.options?.stream) queries++;
    return forward();
  };

  expect(objects((await text(NUMBERS, ...SMALL_PAGES)).stdout)).toEqual(numbers(25));
  expect(queries).toBe(1);
});

it.each([
  [0, "0 rows; there are more (see --first).\n"],
  [12, "12 rows; there are more (see --first).\n"],
  [25, "25 rows.\n"],
])("stops at --first %i, and says whether there are more", async (first, summary) => {
  const { stdout, stderr } = await text(NUMBERS, "--max-page-size", "5", "--first", `${first}`);

  expect(stdout.trim().split(/\s+/)).toEqual(["n", ...numbers(first).map(({ n }) => `${n}`)]);
  expect(stderr).toBe(summary);
});

it("makes pages smaller where their documents are too many for one response", async () => {
  const walks = "MATCH p = (:Document)-[:Cites*1..3]->() RETURN p ORDER BY [v IN nodes(p) | id(v)]";
  const whole = await text(walks, "--format", "jsonl");

  expect(objects(whole.stdout)).toHaveLength(10);
  expect(await text(walks, "--format", "jsonl", "--max-elements", "20")).toEqual(whole);
});

it("fails, and leaves a last line that does not parse, if the stream breaks", async () => {
  let batches = 0;
  gateway.proxy.intercept = (request, response, forward) =>
    request.method === "POST" && /cursor\/\d/.test(request.path) && ++batches > 1
      ? reply(response, 404, { error: true, code: 404, errorNum: 1600, errorMessage: "cursor not found" })
      : forward();

  expect(await text(NUMBERS, ...SMALL_PAGES)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/\{"n":10$/),
    stderr: expect.stringContaining("broke off after 10"),
  });
});

it("writes CSV with a row for each row, and guards it against formulas", async () => {
  const { stdout } = await text("UNWIND ['=1', null, [2]] AS x RETURN x", "--format", "csv", "--max-page-size", "2");

  expect(stdout).toBe(`"x"\r\n"'=1"\r\n""\r\n"[2]"\r\n`);
});

it("writes each vertex and edge of all pages once as GraphML", async () => {
  const { stdout } = await text(
    "MATCH (:Person)-[w:Wrote]->(:Document) RETURN w",
    "--format",
    "graphml",
    "--max-page-size",
    "1",
  );

  expect([stdout.match(/<node /g)?.length, stdout.match(/<edge /g)?.length]).toEqual([4, 3]);
});

it("gives a warning once, however many pages there are", async () => {
  const { stderr } = await text("MATCH (p:Person) RETURN p.nmae", "--max-page-size", "1");

  expect(stderr.match(/warning: .*nmae/g)).toHaveLength(1);
});

it("explains a text", async () => {
  expect((await text(PEOPLE, "--explain")).stdout).toMatch(/^Steps\n.*Person[^]*\nAQL\n/);
});

it.each<[string, () => string[], RegExp]>([
  ["no question", () => [], /either a file or --text/],
  ["two questions", () => ["a.json", "--text", PEOPLE], /either a file or --text/],
  ["a mistake", () => [file("q", "MATCH (p)\nRETURN q")], /Line 2, column 8/],
  ["a missing parameter", () => ["--text", "RETURN $x"], /parameter/],
  ["parameters that are no object", () => ["--text", PEOPLE, "--parameters", "[1]"], /takes a JSON object/],
  ["parameters for a pattern", () => [file("p.json", "{}"), "--parameters", "{}"], /is for a MATCH text/],
])("refuses %s", async (_, args, message) => {
  expect(await query(...args())).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
});
