import { importFolder, type ImportOptions } from "../../src/import/index.js";
import { cli, environmentFor, launch } from "../support/cli.js";
import { missingDatabase } from "../support/database.js";
import { folderOf } from "../support/folder.js";
import { reply } from "../support/proxy.js";
import { contentsOf, friends, numbered, through } from "./friends.js";

// The edges take two batches, have no keys, and are all alike but for two.
const folder = folderOf({
  ...friends,
  "knows.csv": numbered("_from,_to", 2001, (n) => `Person/ada,Person/${n % 1000 ? "ben" : "ada"}`),
});

let whole: unknown;
beforeAll(async () => {
  const { connection } = await missingDatabase();
  await importFolder(connection, folder);
  whole = await contentsOf(connection);
});

describe.each(["before", "after"])("with the connection lost %s the server acts on a request", (moment) => {
  it.concurrent.each<[string, ImportOptions]>([
    ["a first import", {}],
    ["an import that overwrites", { overwrite: true, backupDir: folderOf({}) }],
  ])(
    "%s is finished by the same command, whichever request it was",
    async (_, options) => {
      let cut = 0;
      for (; ; cut++) {
        const database = await missingDatabase();
        if (options.overwrite) await importFolder(database.connection, folderOf({ "Person.csv": "_key\nada\nzed\n" }));
        const { connection, proxy } = await through(database);
        proxy.intercept = async (request, response, forward) => {
          const number = proxy.requests.indexOf(request);
          if (number < cut) return forward();
          if (number === cut && moment === "after") await request.ask();
          response.destroy();
        };
        const failure = await importFolder(connection, folder, options).then(
          () => undefined,
          (error: unknown) => error,
        );
        if (failure === undefined) break;
        expect(failure).toHaveProperty("code", "DATABASE_UNAVAILABLE");

        await importFolder(database.connection, folder, options);

        expect(await contentsOf(database.connection)).toEqual(whole);
      }
      expect(cut).toBeGreaterThanOrEqual(9);
    },
    300_000,
  );
});

it("says how to go on when the server goes away", async () => {
  const { connection, proxy } = await through(await missingDatabase());
  proxy.intercept = ({ path }, response, forward) =>
    path.includes("/_api/import") ? reply(response, 503, "") : forward();

  await expect(importFolder(connection, folder)).rejects.toThrow(
    /What was written stays\. Run the same command again to finish the import\.$/,
  );
});

it("takes no offence at a batch of the earlier run that arrives late", async () => {
  const { connection, proxy } = await through(await missingDatabase());
  proxy.intercept = async ({ path, ask }, _, forward) => {
    if (path.includes("/_api/import")) await ask();
    await forward();
  };

  await importFolder(connection, folder);

  expect(await contentsOf(connection)).toEqual(whole);
});

it("finishes what a killed process began", async () => {
  const database = await missingDatabase();
  const { proxy } = await through(database);
  const { child, ended } = launch(["import", folder], environmentFor({ ...database.settings, url: proxy.url }));
  proxy.intercept = async ({ path, ask }, _, forward) => {
    if (!path.includes("collection=knows")) return forward();
    await ask();
    child.kill("SIGKILL");
  };
  await ended;

  const { status, stdout } = await cli(["import", folder], environmentFor(database.settings));

  expect([status, stdout]).toEqual([0, expect.stringContaining("knows   1 edge; 2,000 skipped as already there")]);
  expect(await contentsOf(database.connection)).toEqual(whole);
});
