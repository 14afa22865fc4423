import { join } from "node:path";
import { importFolder } from "../../src/import/index.js";
import { cli, environmentFor, launch } from "../support/cli.js";
import { missingDatabase } from "../support/database.js";
import { folderOf } from "../support/folder.js";
import { contentsOf, friends } from "./friends.js";

describe("--dry-run", () => {
  it("says what would happen, and does not even make the database", async () => {
    const { settings, connection } = await missingDatabase();
    const folder = folderOf({ ...friends, "knows.csv": "_from,_to\nPerson/ada,Person/zed\n" });

    const { status, stdout, stderr } = await cli(["import", folder, "--dry-run"], environmentFor(settings));

    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout.replace(folder, "data").split("\n")).toEqual([
      'Would import 2 vertices and 1 edge into the graph "friends".',
      "  Person  2 vertices",
      "  knows   1 edge",
      `Would make the database "${settings.database}", 2 collections, the graph "friends" and 1 index.`,
      "1 edge dangles and will match no pattern, such as:",
      '  data/knows.csv, line 2: There is no "Person/zed".',
      "This was a dry run: nothing was written.",
      "",
    ]);
    expect(await contentsOf(connection)).toBe("no database");
  });

  it("fails as the import would, and says what --overwrite would remove", async () => {
    const { settings, connection } = await missingDatabase();
    await importFolder(connection, folderOf(friends));
    const before = await contentsOf(connection);
    const folder = folderOf({ "Person.csv": "_key,name\nada,Adele\n" });
    const run = (...flags: string[]) => cli(["import", folder, ...flags], environmentFor(settings));

    const refused = await run("--dry-run");

    expect(refused).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(/^error: .*Person.csv, line 2: /) });
    expect(await run()).toEqual(refused);
    expect((await run("--dry-run", "--overwrite")).stdout).toContain("Person  1 vertex; 2 removed first");
    expect(await contentsOf(connection)).toEqual(before);
  });
});

describe("progress", () => {
  const terminal = folderOf({ "terminal.cjs": "Object.assign(process.stderr, { isTTY: true, columns: 40 });" });
  const onTerminal = { TERM: "xterm", NODE_OPTIONS: `--require "${join(terminal, "terminal.cjs")}"` };

  it("is one line on a terminal's standard error, which fits it and is erased at the end", async () => {
    const { settings } = await missingDatabase();

    const { stdout, stderr } = await launch(["import", folderOf(friends)], {
      ...environmentFor(settings),
      ...onTerminal,
    }).ended;

    const drawn = stderr.split("\r\u001b[K");
    expect(drawn).toContainEqual(expect.stringMatching(/^Writing ….*knows.csv: 0 of 1 \(0%\)$/));
    expect(drawn.filter((line) => line.length >= 40 || line.includes("\n"))).toEqual([]);
    expect(drawn.at(-1)).toBe("");
    expect(stdout).toMatch(/^Imported 2 vertices/);
  });

  it("is not shown in a pipe", async () => {
    const { settings } = await missingDatabase();

    expect(await cli(["import", folderOf(friends)], environmentFor(settings))).toMatchObject({ status: 0, stderr: "" });
  });
});

it.each(["--shards", "--replicas"])("says that a single server ignores %s", async (flag) => {
  const { settings } = await missingDatabase();

  const { status, stdout } = await cli(["import", folderOf(friends), flag, "2"], environmentFor(settings));

  expect(status).toBe(0);
  expect(stdout).toContain("The server is no cluster");
});
