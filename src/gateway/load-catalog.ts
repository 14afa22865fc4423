import { readFile } from "node:fs/promises";
import type { Catalog } from "../catalog/catalog.js";
import { parsePinnedCatalog } from "../catalog/parse-pinned-catalog.js";
import type { PinnedCollection } from "../catalog/pinned-catalog.js";
import type { Connection } from "../database/connection.js";
import { readCatalog } from "../database/read-catalog.js";
import { badInput } from "../errors/gateway-error.js";

export interface CatalogSettings {
  /** Without one, all of the database's own collections are served. */
  readonly graph?: string;
  /** A file that pins the catalog. */
  readonly catalog?: string;
}

/** Each call reads the file and the database afresh. */
export async function loadCatalog(connection: Connection, { graph, catalog }: CatalogSettings): Promise<Catalog> {
  return readCatalog(connection, graph, catalog === undefined ? undefined : await readPinnedCatalog(catalog));
}

export async function readPinnedCatalog(file: string): Promise<PinnedCollection[]> {
  const text = await readFile(file, "utf8").catch(({ code, message }: NodeJS.ErrnoException) => {
    const reason = code === "ENOENT" ? "There is no such file." : `It cannot be read (${message}).`;
    throw badInput([{ path: file, message: reason }]);
  });
  return parsePinnedCatalog(text, file);
}
