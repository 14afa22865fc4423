import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { importFolder } from "../../src/import/index.js";
import { scratchDatabase } from "../support/database.js";
import { folderOf } from "../support/folder.js";
import { stored } from "./support.js";

const root = join(__dirname, "../..");
const demo = join(root, "demo");

const vertices = new Map<string, any>();
const edges: Record<string, any[]> = {};

beforeAll(async () => {
  const { connection } = await scratchDatabase();
  for (const { name, kind } of (await importFolder(connection, demo)).collections) {
    const documents = await stored(connection, name);
    if (kind === "edge") edges[name] = documents;
    else for (const document of documents) vertices.set(`${name}/${document._key}`, document);
  }
});

it("is what scripts/make-demo.mjs writes", () => {
  const contents = (dir: string) => readdirSync(dir).map((file) => [file, readFileSync(join(dir, file), "utf8")]);
  const fresh = folderOf({});

  execFileSync(process.execPath, [join(root, "scripts/make-demo.mjs"), fresh]);

  expect(contents(demo)).toEqual(contents(fresh));
});

it("has no dangling edge", () => {
  const ends = Object.values(edges).flatMap((list) => list.flatMap(({ _from, _to }) => [_from, _to]));

  expect(ends.filter((id) => !vertices.has(id))).toEqual([]);
});

it("cites only older documents", () => {
  expect(edges.Cites!.filter(({ _from, _to }) => vertices.get(_from).year <= vertices.get(_to).year)).toEqual([]);
});

it("has uncited documents and people who wrote nothing", () => {
  const used = new Set([...edges.Cites!.map(({ _to }) => _to), ...edges.Wrote!.map(({ _from }) => _from)]);
  const unused = [...vertices.keys()].filter((id) => !used.has(id)).map((id) => id.split("/")[0]);

  expect(unused).toEqual(expect.arrayContaining(["Document", "Person"]));
});

it("has three answers to CAG's own example, and one that is too late for it", () => {
  const byBobs = edges.Wrote!.filter(
    ({ _from, _to }) => /bob/i.test(vertices.get(_from).name) && /climate change/i.test(vertices.get(_to).title),
  );

  expect(byBobs.map(({ timestamp }) => timestamp < "2023-11-24T23:00:00.000Z").sort()).toEqual([
    false,
    true,
    true,
    true,
  ]);
});
