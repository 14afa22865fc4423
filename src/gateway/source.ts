import { join } from "node:path";
import { Connection, type ConnectionSettings } from "../database/connection.js";
import { startEngineThread } from "../embedded/index.js";
import type { EngineOptions, RunningEngine } from "../embedded/options.js";
import {
  type GraphDescription,
  importDocuments,
  importFolder,
  importWarnings,
  type OnProgress,
} from "../import/index.js";

export const DEMO_FOLDER = join(__dirname, "../../demo");

/** These settings say what the embedded engine is to hold. */
export interface Contents {
  /** This is the path of a data folder. */
  readonly data?: string;
  readonly documents?: Readonly<Record<string, readonly object[]>>;
  /** The layout says of `documents` what `graph.json` would. */
  readonly layout?: GraphDescription;
  /** This is called with a line for each assumption made in reading the data, and for dangling edges. */
  readonly onWarning?: (line: string) => void;
  /** Runs the loading of `data`, and may show how far it is. */
  readonly withProgress?: <Result>(load: (onProgress?: OnProgress) => Promise<Result>) => Promise<Result>;
}

export type Source = ConnectionSettings | Contents;

export interface OpenSource {
  readonly connection: Connection;
  close(): Promise<void>;
}

export async function fill(url: string, contents: Contents): Promise<void> {
  const { data, documents, layout, onWarning, withProgress = (load) => load() } = contents;
  const connection = new Connection({ url });
  try {
    const summaries = [];
    if (data !== undefined)
      summaries.push(await withProgress((onProgress) => importFolder(connection, data, { onProgress })));
    if (documents) summaries.push(await importDocuments(connection, documents, layout));
    for (const line of summaries.flatMap(importWarnings)) onWarning?.(line);
  } finally {
    await connection.close();
  }
}

/** Starts the embedded engine in a thread of its own, and fills it. */
export async function startFilledEngine(contents: Contents, options?: EngineOptions): Promise<RunningEngine> {
  const engine = await startEngineThread(options);
  try {
    await fill(engine.url, contents);
  } catch (error) {
    await engine.close();
    throw error;
  }
  return engine;
}

export async function openSource(source: Source): Promise<OpenSource> {
  const engine = "url" in source ? undefined : await startFilledEngine(source);
  const connection = new Connection(engine ? { url: engine.url } : (source as ConnectionSettings));
  return {
    connection,
    async close() {
      await connection.close();
      await engine?.close();
    },
  };
}
