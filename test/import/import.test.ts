import type { Connection } from "../../src/database/connection.js";
import { findGraph } from "../../src/database/writer.js";
import { describeImport, importDocuments, importFolder } from "../../src/import/index.js";
import { listSource } from "../../src/import/source.js";
import { writeDocuments } from "../../src/import/write-documents.js";
import { missingDatabase, scratchDatabase } from "../support/database.js";
import { folderOf } from "../support/folder.js";
import { imported, refusal, stored } from "./support.js";

const knows = { collection: "knows", from: ["Person"], to: ["Person"] };
const graph = { name: "friends", edgeDefinitions: [knows], indexes: [{ collection: "Person", fields: ["name"] }] };
const friends = {
  "Person.csv": "_key,name\nada,Ada\nben,Ben\n",
  "knows.csv": "_from,_to\nPerson/ada,Person/ben\n",
  "graph.json": JSON.stringify(graph),
};

const keysOf = async (connection: Connection, name: string) => (await stored(connection, name)).map(({ _key }) => _key);

describe("a first import", () => {
  it("makes the database, collections, graph and indexes", async () => {
    const { connection } = await missingDatabase();

    const summary = await importFolder(connection, folderOf(friends));

    expect(describeImport(summary).split("\n")).toEqual([
      'Imported 2 vertices and 1 edge into the graph "friends".',
      "  Person  2 vertices",
      "  knows   1 edge",
    ]);
    expect(await stored(connection, "knows")).toEqual([{ _key: "row-1", _from: "Person/ada", _to: "Person/ben" }]);
    expect(await findGraph(connection, "friends")).toMatchObject({ edgeDefinitions: [knows] });
    const { indexes } = await connection.request<any>({ path: "/_api/index", search: { collection: "Person" } });
    expect(indexes).toContainEqual(expect.objectContaining({ type: "persistent", fields: ["name"] }));
  });

  it("ignores other files, hidden files and subfolders", async () => {
    const { summary } = await imported({ "P.jsonl": "{}", "README.md": "#", "._P.csv": '"', "old.json/Q.csv": "a" });

    expect(summary).toEqual({ collections: [{ name: "P", kind: "vertex", documents: 1 }] });
  });

  it("makes empty collections of the kind that the header or graph.json gives", async () => {
    const { summary } = await imported({
      "A.json": "",
      "B.json": "[ ]",
      "C.csv": "",
      "header.csv": "_from,_to\n",
      "knows.jsonl": "",
      "graph.json": JSON.stringify(graph),
    });

    expect(summary.collections.map(({ name, kind, documents }) => `${name} ${kind} ${documents}`)).toEqual([
      "A vertex 0",
      "B vertex 0",
      "C vertex 0",
      "header edge 0",
      "knows edge 0",
      "Person vertex 0",
    ]);
  });

  it("gives keyless documents the same keys every time, and none that the file uses", async () => {
    const files = { "P.jsonl": '{"n":1}\n{"_key":"row-1","n":2}\n{"n":3}\n' };

    for (const { connection } of [await imported(files), await imported(files)]) {
      const keys = Object.fromEntries((await stored(connection, "P")).map(({ n, _key }) => [n, _key]));
      expect(keys).toEqual({ 1: "row2-1", 2: "row-1", 3: "row2-3" });
    }
  });

  it("takes documents from memory as it takes files", async () => {
    const { connection } = await scratchDatabase();
    const Person = [
      { _key: "ada", name: "Ada" },
      { _key: "ben", name: "Ben" },
    ];
    const edges = [Object.freeze({ _from: "Person/ada", _to: "Person/ben" })];

    const summary = await importDocuments(connection, { Person, knows: edges }, graph);

    expect(summary).toEqual((await imported(friends)).summary);
    expect(await stored(connection, "Person")).toEqual(Person);
  });

  it("notices a document that the server refuses under status 201", async () => {
    const { connection } = await imported(friends);
    const source = listSource("Person", [{ _key: "cy" }, { _key: "ada" }, { _key: "di" }]);

    await expect(writeDocuments(connection, source, "row-")).rejects.toThrow(
      /^Person, document 2: The database refused a document: .*unique constraint.* The import is incomplete\.$/,
    );
  });
});

describe("an import into a database that has data", () => {
  it("changes nothing unless told to overwrite", async () => {
    const { connection } = await imported(friends);

    const message = await refusal(connection, { "City.csv": "_key\nrome\n", "Person.csv": "_key\ncy\n" });

    expect(message).toMatch(/^data\/Person.csv: .* already has documents. Pass --overwrite to replace them.$/);
    expect(await keysOf(connection, "Person")).toEqual(["ada", "ben"]);
    await expect(stored(connection, "City")).rejects.toHaveProperty("report.errorNum", 1203);
  });

  it("gives the same graph when it overwrites itself", async () => {
    const { connection, summary } = await imported(friends);

    expect(await importFolder(connection, folderOf(friends), { overwrite: true })).toEqual(summary);
    expect(await keysOf(connection, "knows")).toEqual(["row-1"]);
  });

  it("overwrites only the collections that have a file", async () => {
    const { connection } = await imported(friends);

    await importFolder(connection, folderOf({ "knows.csv": "", "graph.json": friends["graph.json"] }), {
      overwrite: true,
    });

    expect(await keysOf(connection, "knows")).toEqual([]);
    expect(await keysOf(connection, "Person")).toEqual(["ada", "ben"]);
  });

  it("keeps the old data when the new is broken, even if told to overwrite", async () => {
    const { connection } = await imported(friends);

    await refusal(connection, { "Person.csv": "_key\ncy\n", "knows.jsonl": "{" }, { overwrite: true });

    expect(await keysOf(connection, "Person")).toEqual(["ada", "ben"]);
  });

  it("replaces another graph of the same name only when told to", async () => {
    const { connection } = await imported(friends);
    const files = { "City.csv": "", "graph.json": JSON.stringify({ ...graph, orphanCollections: ["City"] }) };

    expect(await refusal(connection, files)).toContain('The database has another graph named "friends".');
    await importFolder(connection, folderOf(files), { overwrite: true });

    expect(await findGraph(connection, "friends")).toMatchObject({ orphanCollections: ["City"] });
    expect(await keysOf(connection, "Person")).toEqual(["ada", "ben"]);
  });

  it("does not put vertices into an edge collection", async () => {
    const { connection } = await imported(friends);

    expect(await refusal(connection, { "knows.jsonl": "{}" }, { overwrite: true })).toContain(
      "for edges, not vertices",
    );
  });
});
