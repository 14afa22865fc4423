import { EngineError, notImplemented } from "../errors.js";
import type { Collection } from "../storage/collection.js";
import { updated, type Document } from "../storage/document.js";
import { whileLocked } from "../storage/locking.js";
import { uniqueConstraintViolated, WriteBatch } from "../storage/write-batch.js";
import { isObject, type Value } from "../values/value.js";
import { searched } from "./collections.js";
import { flag, parseJson, type ApiRequest, type Reply, type Routes } from "./route.js";

const ON_DUPLICATE = ["error", "update", "replace", "ignore"] as const;

type OnDuplicate = (typeof ON_DUPLICATE)[number];

/** The body's documents: parsed already if it is one array, else its lines. */
function entriesOf({ search, body }: ApiRequest): { entries: Value[]; areLines: boolean } {
  const type = search.get("type") ?? "";
  if (type === "documents" || (type === "auto" && !body.trimStart().startsWith("["))) {
    const lines = body.split("\n").map((line) => line.trim());
    return { entries: lines.at(-1) === "" ? lines.slice(0, -1) : lines, areLines: true };
  }
  if (!["list", "array", "auto"].includes(type)) throw notImplemented("importing rows of values");
  const entries = parseJson(body);
  if (!Array.isArray(entries)) throw new EngineError("badRequest", "expecting a JSON array in the request");
  return { entries, areLines: false };
}

function put(batch: WriteBatch, source: Value, onDuplicate: OnDuplicate): "created" | "updated" | "ignored" {
  if (!isObject(source)) throw new EngineError("documentType", "invalid JSON type (expecting object)");
  const document = batch.prepare(source);
  const old = batch.claim(document._id);
  if (old && onDuplicate === "ignore") return "ignored";
  if (old && onDuplicate === "error") throw uniqueConstraintViolated();
  batch.put(old && onDuplicate === "update" ? (updated(old, document) as Document) : document);
  return old ? "updated" : "created";
}

function importDocuments(request: ApiRequest, collection: Collection, startEmpty: boolean): Reply {
  const { search } = request;
  for (const option of ["fromPrefix", "toPrefix"]) if (search.get(option)) throw notImplemented(option);
  const batch = new WriteBatch(collection, { startEmpty });
  const onDuplicate = ON_DUPLICATE.find((each) => each === search.get("onDuplicate")) ?? "error";
  const { entries, areLines } = entriesOf(request);
  const counts = { created: 0, errors: 0, empty: 0, updated: 0, ignored: 0 };
  const details: string[] = [];
  entries.forEach((entry, index) => {
    try {
      if (areLines && entry === "") counts.empty++;
      else counts[put(batch, areLines ? parseJson(entry as string) : entry, onDuplicate)]++;
    } catch (error) {
      if (!(error instanceof EngineError) || flag(request, "complete")) throw error;
      counts.errors++;
      const text = areLines ? (entry as string) : JSON.stringify(entry);
      details.push(`at position ${index + 1}: ${error.message}, offending document: ${text.slice(0, 255)}`);
    }
  });
  batch.finish();
  return { status: 201, body: { error: false, ...counts, ...(flag(request, "details") && { details }) } };
}

export const importRoutes: Routes = {
  "POST import": (request) => {
    const collection = searched(request);
    const startEmpty = flag(request, "overwrite");
    return whileLocked(request.database, [collection], startEmpty ? "exclusive" : "write", () =>
      importDocuments(request, collection, startEmpty),
    );
  },
};
