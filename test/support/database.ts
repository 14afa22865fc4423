import { randomUUID } from "node:crypto";
import { Connection, type ConnectionSettings } from "../../src/database/connection.js";
import { ERROR_NUM, hasErrorNum } from "../../src/database/database-error.js";
import { createDatabase } from "../../src/database/writer.js";
import { startEngineThread } from "../../src/embedded/index.js";

export interface ScratchDatabase {
  readonly settings: ConnectionSettings;
  readonly connection: Connection;
}

const { ARANGO_URL, ARANGO_USER, ARANGO_PASSWORD } = process.env;

export const onRealServer: boolean = Boolean(ARANGO_URL);

let engine: ReturnType<typeof startEngineThread> | undefined;
const handedOut: ScratchDatabase[] = [];

async function server(): Promise<ConnectionSettings> {
  if (ARANGO_URL) return { url: ARANGO_URL, user: ARANGO_USER, password: ARANGO_PASSWORD };
  // As strict as a cluster, and with no order that AQL does not promise.
  engine ??= startEngineThread({ requireWith: true, shuffleSeed: 7 });
  return { url: (await engine).url };
}

/** A name that no database has yet. Whatever takes it is dropped when the test file ends. */
export async function missingDatabase(): Promise<ScratchDatabase> {
  const settings = { ...(await server()), database: `scratch_${randomUUID().replaceAll("-", "")}` };
  const scratch = { settings, connection: new Connection(settings) };
  handedOut.push(scratch);
  return scratch;
}

/** An empty database on the server at `ARANGO_URL`, or else on this test file's embedded engine. */
export async function scratchDatabase(): Promise<ScratchDatabase> {
  const scratch = await missingDatabase();
  await createDatabase(scratch.connection);
  return scratch;
}

async function drop({ settings, connection }: ScratchDatabase): Promise<void> {
  connection.close();
  const system = new Connection({ ...settings, database: "_system" });
  try {
    await system.request({ method: "DELETE", path: `/_api/database/${connection.database}` });
  } catch (error) {
    if (!hasErrorNum(error, ERROR_NUM.databaseNotFound)) throw error;
  } finally {
    system.close();
  }
}

afterAll(async () => {
  try {
    for (const scratch of handedOut) await drop(scratch);
  } finally {
    await (await engine)?.close();
  }
});
