import { join } from "node:path";
import { Connection, type ConnectionSettings } from "../database/connection.js";
import { startEngineThread } from "../embedded/index.js";
import { importFolder } from "../import/index.js";

export const DEMO_FOLDER = join(__dirname, "../../demo");

/** Where the graph is: on a server, or in a data folder that the embedded engine is to hold. */
export type Source = ConnectionSettings | { readonly data: string };

export interface OpenSource {
  readonly connection: Connection;
  close(): Promise<void>;
}

export async function openSource(source: Source): Promise<OpenSource> {
  if ("url" in source) {
    const connection = new Connection(source);
    return { connection, close: () => Promise.resolve(connection.close()) };
  }
  const engine = await startEngineThread();
  const connection = new Connection({ url: engine.url });
  const close = (): Promise<void> => {
    connection.close();
    return engine.close();
  };
  try {
    await importFolder(connection, source.data);
  } catch (error) {
    await close();
    throw error;
  }
  return { connection, close };
}
