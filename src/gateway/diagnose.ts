import type { Catalog } from "../catalog/catalog.js";
import type { Connection } from "../database/connection.js";
import { DatabaseError, ERROR_NUM } from "../database/database-error.js";
import { explainFailure } from "../database/explain-failure.js";
import { readAccessLevel, readVersion } from "../database/server-facts.js";
import { findStrayEdges } from "../database/stray-edges.js";
import { quote } from "../errors/did-you-mean.js";
import { type CatalogSettings, loadCatalog } from "./load-catalog.js";

export interface Finding {
  readonly level: "ok" | "warning" | "problem";
  readonly topic: "reach" | "login" | "version" | "rights" | "graph" | "edges";
  readonly message: string;
  readonly remedy?: string;
}

const SUPPORTED = /^3\.1[12]\./;

/** Checks a database in the order in which things depend on each other, and ends at the first problem. */
export async function* diagnose(connection: Connection, settings: CatalogSettings): AsyncGenerator<Finding> {
  const { url, user, database } = connection;
  try {
    const { version } = await readVersion(connection);
    yield { level: "ok", topic: "reach", message: `${url} answers.` };
    yield { level: "ok", topic: "login", message: `${quote(user)} is let into the database ${quote(database)}.` };
    yield SUPPORTED.test(version)
      ? { level: "ok", topic: "version", message: version }
      : {
          level: "warning",
          topic: "version",
          message: `The gateway is written for ArangoDB 3.11 and 3.12, and this is ${version}.`,
          remedy: "Use one of those, or run the gateway's tests on this server first.",
        };
    const catalog = await loadCatalog(connection, settings);
    yield await rightsOf(connection, catalog);
    yield* edgeFindings(connection, catalog);
  } catch (error) {
    yield { level: "problem", message: (explainFailure(connection, error) as Error).message, ...causeOf(error) };
  }
}

function causeOf(error: unknown): Pick<Finding, "topic" | "remedy"> {
  if (!(error instanceof DatabaseError)) return { topic: "graph", remedy: "Check --graph and --catalog." };
  const { status, errorNum } = error.report;
  if (status === 401)
    return { topic: "login", remedy: "Check --user and the password, and that the user has Access to this database." };
  if (errorNum === ERROR_NUM.databaseNotFound) return { topic: "login", remedy: "Check --database." };
  if (status === 403)
    return {
      topic: "rights",
      remedy: "Grant Read Only on every collection of the graph, or serve fewer with --graph.",
    };
  return { topic: "reach", remedy: "Check --arango-url, that the server is up, and what stands between." };
}

async function rightsOf(connection: Connection, { collections }: Catalog): Promise<Finding> {
  if (collections.length === 0) {
    const remedy = "Load some with import, or grant the user Read Only on those that exist.";
    return { level: "warning", topic: "rights", message: "The user sees no collection.", remedy };
  }
  const message = `The user can read the ${collections.length} collections that would be served.`;
  if ((await readAccessLevel(connection)) !== "rw") return { level: "ok", topic: "rights", message };
  const remedy = "To serve, a user with Access and Read Only is enough.";
  return { level: "warning", topic: "rights", message: `${message} It can administrate the database too.`, remedy };
}

async function* edgeFindings(connection: Connection, catalog: Catalog): AsyncGenerator<Finding> {
  let areSound = true;
  for (const name of catalog.names("edge")) {
    for (const { kind, count, example } of await findStrayEdges(connection, name, catalog.names("vertex"))) {
      areSound = false;
      const [fault, remedy] =
        kind === "dangles"
          ? ["a missing end", "No match uses them. Remove them, or restore their vertices."]
          : ["an end outside the graph", "On a cluster they can fail a query. Remove them, or serve that collection."];
      const message = `${name} has ${count} ${count === 1 ? "edge" : "edges"} with ${fault}, such as ${example}.`;
      yield { level: "warning", topic: "edges", message, remedy };
    }
  }
  if (areSound) yield { level: "ok", topic: "edges", message: "None dangles or leaves the graph." };
}
