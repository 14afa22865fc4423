import type { Connection } from "../../src/database/connection.js";
import { GatewayError } from "../../src/errors/gateway-error.js";
import { importFolder, type ImportOptions } from "../../src/import/index.js";
import { scratchDatabase } from "../support/database.js";
import { folderOf } from "../support/folder.js";

export type Files = Record<string, string | Buffer>;

export async function imported(files: Files) {
  const { connection } = await scratchDatabase();
  return { connection, summary: await importFolder(connection, folderOf(files)) };
}

/** A collection's documents in the order of their keys, without `_id` and `_rev`. */
export async function stored(connection: Connection, collection: string): Promise<any[]> {
  const body = { query: "FOR d IN @@c SORT d._key RETURN d", bindVars: { "@c": collection }, batchSize: 100_000 };
  const { result } = await connection.request<{ result: any[] }>({ method: "POST", path: "/_api/cursor", body });
  for (const document of result) {
    delete document._id;
    delete document._rev;
  }
  return result;
}

/** The message with which an import is refused as bad input, with the temporary folder called `data`. */
export async function refusal(connection: Connection, files: Files, options?: ImportOptions): Promise<string> {
  const folder = folderOf(files);
  const error = await importFolder(connection, folder, options).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(GatewayError);
  expect(error).toHaveProperty("code", "BAD_USER_INPUT");
  return (error as GatewayError).message.replaceAll(folder, "data");
}
